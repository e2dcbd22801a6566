"""A Parquet file as a data frame."""

import io

import pandas as pd

from pytsclust.io._request import optional_module
from pytsclust.io._source import require_room

_BYTES_PER_CELL = 40


def read_parquet(content: bytes) -> pd.DataFrame:
    parquet = optional_module("pyarrow.parquet", "parquet", "Parquet files")
    from pyarrow import ArrowException

    try:
        file = parquet.ParquetFile(io.BytesIO(content))
        require_room(file.metadata.num_rows * file.metadata.num_columns, _BYTES_PER_CELL)
        return file.read(use_pandas_metadata=True).to_pandas()
    except (ArrowException, OSError) as error:
        raise ValueError(f"The Parquet file is damaged or cut short: {error}") from error
