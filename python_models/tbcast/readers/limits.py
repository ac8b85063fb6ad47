"""The largest inputs that are read. docs/inputs.md states each."""

MAX_COLUMNS = 5000
MAX_WORKBOOK_BYTES = 500_000_000
MAX_WORKBOOK_CELLS = 20_000_000
