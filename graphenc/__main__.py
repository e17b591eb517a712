from graphenc.cli.main import main

main()
