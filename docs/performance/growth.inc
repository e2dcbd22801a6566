| Call | Series | Points | Time | Peak memory | Of which result and input |
| :-- | --: | --: | --: | --: | --: |
| `diss(X, "ACF")` | 2,000 | 1,000 | 75.1 ms | 39 MB | 32 MB |
| `diss(X, "ACF")` | 20,000 | 1,000 | 6.1 s | 1,801 MB | 1,760 MB |
| `diss(X, "ACF")` | 2,000 | 10,000 | 160 ms | 199 MB | 176 MB |
| `diss(X, "EUCL")` | 2,000 | 1,000 | 211 ms | 20 MB | 32 MB |
| `diss(X, "EUCL")` | 20,000 | 1,000 | 22.1 s | 1,787 MB | 1,760 MB |
| `diss(X, "EUCL")` | 2,000 | 10,000 | 2.59 s | 180 MB | 176 MB |
| `diss(X, "DTWARP")` | 2,000 | 50 | 545 ms | 17 MB | 17 MB |
| `diss(X, "DTWARP")` | 20,000 | 50 | 60 s | 1,604 MB | 1,608 MB |
| `diss(X, "DTWARP")` | 60 | 1,000 | 209 ms | 1 MB | 0 MB |
| `diss(X, "DTWARP")` | 60 | 10,000 | 20 s | 8 MB | 5 MB |
