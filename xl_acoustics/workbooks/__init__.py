"""The templates, built with openpyxl."""
