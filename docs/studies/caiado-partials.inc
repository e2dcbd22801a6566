| T, L | PACF by least squares |
| --- | --- |
| 100, 5 | 0.749±0.002 (0.725) |
| 100, 10 | 0.750±0.002 (0.721) |
| 100, 25 | 0.746±0.004 (0.726) |
| 100, 50 | 0.598±0.007 (0.583) |

Mean ± standard error of 100 replications (published figure). Within 0.03: 4 of 4.
