"""Everything that crosses the edge of Safeweek: files, feeds, mail and the store."""
