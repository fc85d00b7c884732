"""The Python that runs a page's cells in the reader's browser. See docs/runner.md."""
