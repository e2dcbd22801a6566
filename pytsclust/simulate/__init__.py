"""Simulate the processes on which clustering methods are commonly tried.

Each function returns one series, or with ``count=`` a matrix with a series a row, ready for
:func:`pytsclust.diss`. These draws are not R's; for those use :func:`pytsclust.arima_sim`.

>>> from pytsclust import simulate
>>> simulate.tar(200, count=4, seed=1).shape
(4, 200)
"""

from pytsclust.simulate._linear import ar2, arima
from pytsclust.simulate._nonlinear import bilinear, expar, nlma, tar
from pytsclust.simulate._waves import jonswap

__all__ = ["ar2", "arima", "bilinear", "expar", "jonswap", "nlma", "tar"]
