"""The release number, and the numbers of the formats that xlram writes."""

VERSION = "0.1.0"
FORMAT = 2  # of workbooks
JSON_FORMAT = 1
