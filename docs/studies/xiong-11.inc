| Experiment | min | mean | max |
| --- | --- | --- | --- |
| 1: unequal variances | 0.990±0.005 (1.000) | 0.999±0.001 (1.000) | 1.000±0.000 (1.000) |
| 2: equal variances | 0.953±0.007 (0.930) | 0.986±0.002 (0.980) | 1.000±0.000 (1.000) |

Mean ± standard error of 10 replications (published figure). Within 0.03: 6 of 6.
