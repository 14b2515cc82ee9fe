"""Writes the files beside it, each with the program that people use for its format: make.py [parquet]

The tables are the same three rows. Needs h5py, openpyxl, Pillow, SciPy and tifffile; with "parquet", PyArrow alone.
"""
import datetime
import decimal
import os
import sys

os.chdir(os.path.dirname(os.path.abspath(__file__)))
A, B, Y = [1.5, 1234.25, 7], [-2, 0.5, 8], [3, 6, -9.75]
TIMES = [datetime.datetime(2024, 3, 25, 14, 30 + minute) for minute in range(3)]


def parquet():
    import pyarrow as pa
    import pyarrow.parquet as pq

    table = pa.table({"time": TIMES + TIMES[:1], "a": pa.array(A + [None], pa.float32()), "site": ["north"] * 4, "list": [[1]] * 4,
                      "b": [decimal.Decimal(str(b)) for b in B + [1]], "y": Y + [1]})
    for codec in ("snappy", "zstd", "gzip"):
        pq.write_table(table, f"{codec}.parquet", compression=codec, store_schema=False, store_decimal_as_integer=codec == "zstd",
                       use_deprecated_int96_timestamps=codec == "gzip")


def dates():
    import openpyxl

    for name, keys in {"1904": {"epoch": openpyxl.utils.datetime.MAC_EPOCH}, "iso-dates": {"iso_dates": True}}.items():
        book = openpyxl.Workbook()
        for key, value in keys.items():
            setattr(book, key, value)
        for row in [["time", "a", "b", "y"], *zip(TIMES, A, B, Y)]:
            book.active.append(row)
        book.save(f"{name}.xlsx")


def others():
    import h5py
    import numpy as np
    import openpyxl
    import scipy.io
    import scipy.sparse
    import tifffile
    from PIL import Image

    dates()
    X = np.c_[A, B]
    book = openpyxl.Workbook()
    book.active.title, book.active["A1"] = "About", "Calibration, March"
    sheet = book.create_sheet("Log")
    for row in [["Rig 7"], [], [None, "time", "a", "b", "y", "Remarks"], [None, None, "mV", "°C", "ppm"], *([None, *row] for row in zip(TIMES, A, B, Y))]:
        sheet.append(row)
    sheet["F5"], sheet["C6"].number_format = "new filter", '#,##0.00 "mV dry";[Red]0'
    book.save("table.xlsx")
    np.savez_compressed("table.npz", X=X, y=Y, seed=7, truth=[1, 2])
    scipy.sparse.save_npz("sparse.npz", scipy.sparse.csc_matrix([[5, 0], [6, 7]]))
    scipy.io.savemat("table.mat", {"run": {"X": scipy.sparse.csc_matrix(X), "y": Y}, "note": "March"}, do_compression=True)
    with h5py.File("table.h5", "w") as file:
        file["log"] = np.rec.fromarrays([np.float32(A), B, Y], names="a,b,y")
        file["elsewhere"] = h5py.ExternalLink("other.h5", "/")
    with h5py.File("table-7.3.mat", "w", userblock_size=512) as file:
        file.create_dataset("X", data=X.T, compression="gzip")
        file["y"] = [Y]
    with open("table-7.3.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    with h5py.File("huge.h5", "w") as file:
        file.create_dataset("zeros", (100_000, 100_000), "f8", chunks=(100, 100), compression="gzip")[0, 0] = 1
    tifffile.imwrite("16-bit.tif", np.uint16([[[0, 13107, 65535]], [[65535, 0, 0]]]), photometric="minisblack", compression="zlib")
    tifffile.imwrite("float.tif", np.float32([[-1.5, np.nan, 1000]]))
    for name, values in {"half": np.float16([0.75, -2, 1000]), "uint32": np.uint32([3.2e9, 1, 0]), "int8": np.int8([-30, 1, 127]), "int16": np.int16([-1000, 1, 3000])}.items():
        tifffile.imwrite(f"{name}.tif", values[None])
    tifffile.imwrite("predictor.tif", np.uint16([[500, 40000, 7]]), compression="zlib", predictor=True)
    with h5py.File("unwritten.h5", "w") as file:
        file.create_dataset("grid", (3, 3), "f4", chunks=(2, 2), fillvalue=np.nan)[:2, :2] = [[1, 2], [3, 4]]
    Image.new("L", (8, 8), 51).save("grey.jpg", quality=100)


parquet() if sys.argv[1:] == ["parquet"] else others()
