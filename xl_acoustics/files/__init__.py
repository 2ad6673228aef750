"""Reading and writing files: workbooks at the level of their XML, and text in any encoding."""
