| EUCL | COR | CID | CORT | DTWARP | FRECHET | ACF | PER | AR.PIC | KS2D |
| :-- | --: | --: | --: | --: | --: | --: | --: | --: | --: |
| 40.5 µs | 98.2 µs | 79.3 µs | 102 µs | 70.8 µs | 61.9 µs | 99.5 µs | 115 µs | 62.2 µs | 84.7 µs |
