| Job | pytsclust | Peer | Its time | Ours over theirs | Target |
| :-- | --: | --: | --: | --: | --: |
| EUCL, 5,000 series | 308 ms | SciPy `pdist` | 945 ms | 0.326 | ≤ 0.5 |
| COR, 5,000 series | 286 ms | SciPy `pdist` | 1.15 s | 0.248 | ≤ 0.5 |
| `hclust` single, 10,000 series | 475 ms | SciPy `linkage` | 732 ms | 0.649 | ≤ 1.5 |
| `hclust` complete, 10,000 series | 1.31 s | SciPy `linkage` | 2.6 s | 0.503 | ≤ 1.5 |
| `hclust` average, 10,000 series | 1.14 s | SciPy `linkage` | 2.62 s | 0.436 | ≤ 1.5 |
| `hclust` ward.D2, 10,000 series | 1.28 s | SciPy `linkage` | 2.35 s | 0.545 | ≤ 1.5 |
| `pam`, 2,000 series, k = 10 | 77.9 ms | R `pam` | 2.22 s | 0.0351 | ≤ 1 |
| FasterPAM, the same | 41.1 ms | kmedoids | 73.8 ms | 0.557 | ≤ 2 |
