"""The simulation studies of the papers, rerun with pytsclust: ``python -m benchmarks.studies``.

Every public module of this package lists its studies in ``STUDIES``; see `_study.Study`.
"""
