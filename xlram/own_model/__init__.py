"""The round trip with an analyst's own model: its map, its inputs, comparing and filling."""
