from xlram.document.blocks import *  # noqa: F403
