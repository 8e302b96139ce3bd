"""Writes the synthetic .npz, .npy, .mtx, .jsonl and .xlsx files here with SciPy, pandas and openpyxl.

Spark 3.5 wrote spark-*.parquet, and parquet-java's example writer wrote logical.parquet.
"""
import datetime as dt
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import scipy.sparse as sp

# The last column is 1 + 2 x1 - x2 / 2.
M = np.array([[1, 0, 3], [2, 2, 4], [0, 4, -1], [3, 2, 6], [0, 0, 1]], float)

sp.save_npz("csr.npz", sp.csr_matrix(M))
sp.save_npz("csc.npz", sp.csc_matrix(M.astype(np.int8)), compressed=False)
c = sp.coo_matrix(M)
halves = (np.tile(c.data / 2, 2)[::-1], (np.tile(c.row, 2)[::-1], np.tile(c.col, 2)[::-1]))
sp.save_npz("coo.npz", sp.coo_matrix(halves, shape=M.shape, dtype=np.float32))
r = sp.csr_matrix(M[:, ::-1])
np.savez("unsorted.npz", format="csr", shape=M.shape, data=r.data.astype(">f2"),
         indices=(2 - r.indices).astype(np.uint64), indptr=r.indptr.astype(np.int64))
sp.save_npz("dia.npz", sp.dia_matrix(M))
np.savez("dense.npz", X=M)
np.save("half.npy", M.astype(np.float16))
scipy.io.mmwrite("coordinate.mtx", sp.csc_matrix(M), precision=3)
scipy.io.mmwrite("array.mtx", M, precision=3)

frame = pd.DataFrame(M, columns=["x1", "x2", "x3"])
frame.to_json("pandas.jsonl", orient="records", lines=True)
frame.to_excel("pandas.xlsx", index=False)

book = openpyxl.Workbook()
book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
book.active.title = "Empty"
sheet = book.create_sheet("Runs")
sheet["A1"] = "Runs of March"
rows = {3: ["day", "ok", "twice", "later", "y"],
        4: [None, None, "[mm]", "[mm]", "[kg]"],
        5: [dt.date(2024, 3, 1), True, "=G5*2", "=G5", 1.5],
        6: [dt.datetime(2024, 3, 2, 12), False, "=G6*2", "=G6", 2.5],
        8: [dt.date(2024, 3, 4), True, "#N/A", "=G8", 4]}
for number, row in rows.items():
    for column, value in enumerate(row, 3):
        sheet.cell(number, column, value)
sheet["G5"].number_format = '0.0 "days";[Red]-0.0'
other = book.create_sheet("Other")
for row in [["draft", "do not", "use"], ["a", "b", "y"], [1, 2, 3], [4, "#DIV/0!", 6]]:
    other.append(row)
book.save("book.xlsx")

# openpyxl calculates nothing, so one column is given the values that Excel would save.
with zipfile.ZipFile("book.xlsx") as z:
    parts = {name: z.read(name) for name in z.namelist()}
with zipfile.ZipFile("book.xlsx", "w", zipfile.ZIP_DEFLATED) as z:
    for name, part in parts.items():
        for formula, value in [(b"G5*2</f>", b"3"), (b"G6*2</f>", b"5")]:
            for empty in [b"<v></v>", b"<v/>", b"<v />"]:
                part = part.replace(formula + empty, formula + b"<v>" + value + b"</v>")
        z.writestr(name, part)
