| Call | Series | Points | Time | Peak memory |
| :-- | --: | --: | --: | --: |
| `hclust(diss(X, "ACF"))` | 20,000 | 256 | 17.1 s | 3,240 MB |
| `pam(diss(X, "ACF"), 5)` | 20,000 | 256 | 7.12 s | 1,672 MB |
| `clara(X, 5, "ACF", seed=1)` | 100,000 | 256 | 427 ms | 281 MB |
| `clara(X, 5, "ACF", seed=1)` | 1,000,000 | 256 | 4.42 s | 2,592 MB |
| `nearest_neighbors(X, "ACF", lag_max=10)` | 100,000 | 256 | 29.2 s | 231 MB |
| `hsm(X, "single")` | 2,000 | 1,000 | 492 ms | 74 MB |
| `hsm(X, "average")` | 2,000 | 1,000 | 422 ms | 68 MB |
| `arma_mixture(X, 5, order=(2, 0), restarts=10, seed=1)` | 10,000 | 256 | 591 ms | 61 MB |
| `arma_mixture(X, 5, order=(2, 0), restarts=10, seed=1)` | 1,000,000 | 256 | 68.6 s | 8,264 MB |
