"""Where the functions run: Excel, LibreOffice, and a headless engine. All are made from the registry."""
