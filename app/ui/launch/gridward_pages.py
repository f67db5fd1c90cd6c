from gridward.app.ui.main import main

if __name__ == "__main__":
    main()
