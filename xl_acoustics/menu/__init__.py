"""What the items of the Acoustics menu do, in a process of their own, for Excel and LibreOffice alike."""
