"""Files to rows of text. Private: only the landing model calls it."""
