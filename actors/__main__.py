from actors.cli._main import main

main()
