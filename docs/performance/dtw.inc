| Input | pytsclust | dtaidistance | aeon | Ratio to the faster | Target |
| :-- | --: | --: | --: | --: | --: |
| 256 series of 256 | 226 ms | 9.24 s | 7.27 s | 32.1 | ≥ 20 |
| the same, ours held to AVX2 | 353 ms | 9.24 s | 7.27 s | 20.6 | ≥ 10 |
| 200 series of 256 | 140 ms | 5.39 s | 4.48 s | 32 | ≥ 20 |
| 200 series of 256, band of 25 | 30 ms | 829 ms | 711 ms | 23.7 | ≥ 20 |
| 200 series of 128 to 384 | 191 ms | 5.36 s | 4.64 s | 24.3 | ≥ 5 |
