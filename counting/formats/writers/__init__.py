"""The files that we give back. Each writer returns bytes, and `result` is what `Result.to_dict` returned.

A writer raises BallotFileError where its format cannot hold the ballots.
"""

from counting.formats.writers.blt import ballots_blt
from counting.formats.writers.matrix import ballots_csv
from counting.formats.writers.results import result_csv, result_json
from counting.formats.writers.spreadsheet import spreadsheet_csv
from counting.formats.writers.workbook import result_workbook

__all__ = ["ballots_blt", "ballots_csv", "result_csv", "result_json", "result_workbook", "spreadsheet_csv"]
