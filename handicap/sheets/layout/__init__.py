"""From the cells of a file to rows by column name. Whatever is filled in is used, reported or refused."""
