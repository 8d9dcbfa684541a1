"""Writes the Parquet files of this folder with real writers: pyarrow and DuckDB."""
import datetime as dt
from decimal import Decimal

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

START = 1710496800  # 2024-03-15T10:00:00Z

logins = pa.table({
    "timestamp": pa.array([(START + n) * 1000 for n in range(300)], pa.timestamp("ms", "UTC")),
    "user": [f"u{n % 7}" for n in range(300)],
    "n": [None if n % 10 == 9 else n for n in range(300)],
})
for codec in ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]:
    pq.write_table(logins, f"logins-{codec}.parquet", compression=codec, row_group_size=128, store_schema=False)
pq.write_table(logins, "logins-checked.parquet", data_page_version="2.0", write_page_checksum=True, store_schema=False,
               use_dictionary=["user"], column_encoding={"timestamp": "DELTA_BINARY_PACKED"})
pq.write_table(logins, "logins-int96.parquet", use_deprecated_int96_timestamps=True, store_schema=False)

def one(value, kind):
    return pa.array([value, None], kind)

pq.write_table(pa.table({
    "timestamp": one(START * 10**9 + 123456789, pa.timestamp("ns", "UTC")),
    "local": one(START * 10**6 + 250, pa.timestamp("us")),
    "day": one(dt.date(2024, 3, 15), pa.date32()),
    "clock": one(dt.time(10, 0, 1), pa.time64("us")),
    "small": one(7, pa.int64()),
    "id": one(9007199254740993, pa.int64()),
    "unsigned": one(2**64 - 1, pa.uint64()),
    "price": one(Decimal("-1057.27"), pa.decimal128(10, 2)),
    "fine": one(Decimal("1.1"), pa.decimal128(38, 18)),
    "key": one(Decimal("12345678901234567890120"), pa.decimal128(38, 0)),
    "single": one(1.1, pa.float32()),
    "nan": one(float("nan"), pa.float64()),
    "flag": one(True, pa.bool_()),
    "bytes": one(b"\xff\x00", pa.binary()),
    "tags": one(["a", None], pa.list_(pa.string())),
    "items": one([{"cost": Decimal("0.30"), "count": 2}], pa.list_(pa.struct([("cost", pa.decimal128(5, 2)), ("count", pa.int64())]))),
    "labels": one([("env", 1)], pa.map_(pa.string(), pa.int64())),
}), "types-arrow.parquet", store_schema=False)

duckdb.sql("""COPY (SELECT TIMESTAMP '2024-03-15 10:00:00.000250' AS created_at, 250.50::DECIMAL(9, 2) AS Amount,
  '00000000-0000-4000-8000-000000000001'::UUID AS id, {'name': 'Zoë', 'ages': [1, 2]} AS who,
  INTERVAL 3 DAY AS wait, '{"a": 1}'::JSON AS extra) TO 'types-duckdb.parquet'""")
