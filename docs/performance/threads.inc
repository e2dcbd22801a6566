| METHOD | Series | One thread | Two | Ratio | Target |
| :-- | --: | --: | --: | --: | --: |
| DTWARP | 400 | 1.01 s | 525 ms | 1.92 | ≥ 1.8 |
| FRECHET | 400 | 1.17 s | 614 ms | 1.91 | ≥ 1.8 |
| KS2D | 400 | 2.28 s | 1.24 s | 1.85 | ≥ 1.8 |
| SPEC.GLK | 600 | 135 ms | 70.7 ms | 1.9 | ≥ 1.8 |
| PRED | 200 | 550 ms | 502 ms | 1.1 | ≥ 1.8 **missed** |
| of which the densities |  | 387 ms | 307 ms | 1.26 |  |
| NCD | 80 | 8.34 s | 4.6 s | 1.81 | ≥ 1.8 |
