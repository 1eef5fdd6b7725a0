"""The parts of the reader of rosters: text files, workbooks, headings, and rows that are no students."""
