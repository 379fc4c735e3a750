"""Each chapter's checks, hints and worked solutions."""
