"""Reading, writing and editing workbooks. Nothing here knows an analysis."""
