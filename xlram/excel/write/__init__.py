"""Writing a workbook from pages described as data (`blocks`), with XlsxWriter (`book`)."""
