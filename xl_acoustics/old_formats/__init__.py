"""All that serves workbooks of an earlier format. A new old format costs a layout here, and its rows in two tables."""
