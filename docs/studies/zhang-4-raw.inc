| Measure | Similarity | loo1NN |
| --- | --- | --- |
| KS2D, K=1 | 0.690±0.004 (0.692) | 0.581±0.007 (0.574) |
| KS2D, K=2 | 0.697±0.004 (0.719) | 0.629±0.007 (0.610) |
| KS2D, K=3 | 0.681±0.004 (0.686) | **0.607**±0.008 (0.643) |
| KS2D, K=4 | 0.668±0.004 (0.664) | **0.590**±0.008 (0.634) |
| KS2D, K=5 | 0.661±0.004 (0.644) | 0.574±0.008 (0.593) |

Mean ± standard error of 300 replications (published figure). Within 0.03: 8 of 10; the others are in bold.
