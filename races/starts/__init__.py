"""A race and its starts: planning, postponing, recalling, shortening and resailing."""
