| KL, high band, T=500 | Success |
| --- | --- |
| stationary series first | 0.970±0.003 (0.989) |
| stationary series last | 0.594±0.002 |
| random order | 0.714±0.004 |
| `symmetric=True` | 0.874±0.004 |

Mean ± standard error of 1000 replications (published figure). Within 0.03: 1 of 1.
