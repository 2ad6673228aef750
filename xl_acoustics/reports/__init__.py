"""The client's report, as a Word document."""
