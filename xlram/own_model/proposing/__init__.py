"""Proposing a map from the labels and units in a model, for the analyst to confirm."""
