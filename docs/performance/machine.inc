| Processor | Threads | Vectors | Python | numpy | scipy | numba | dtaidistance | aeon | kmedoids |
| :-- | --: | --: | --: | --: | --: | --: | --: | --: | --: |
| AMD EPYC (znver4) | 2 | AVX-512 | 3.11.7 | 2.3.5 | 1.17.1 | 0.63.1 | 2.5.1 | 1.6.0 | 0.5.5 |
