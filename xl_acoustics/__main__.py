from xl_acoustics.cli import main

main()
