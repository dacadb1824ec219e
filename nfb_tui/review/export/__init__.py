"""Sessions as CSV files and an Excel workbook."""
