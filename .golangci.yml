version: "2"
linters:
  default: standard
  enable: [bodyclose, copyloopvar, depguard, errorlint, nolintlint, revive, unconvert, usestdlibvars]
  settings:
    depguard:
      rules:
        toolkit-stays-in-the-window:
          files: ["**/internal/**", "**/model/**", "**/xcapclient/**"]
          deny:
            - pkg: fyne.io/fyne
              desc: only ui, forms, assets and cmd import Fyne
            - pkg: github.com/sqweek/dialog
              desc: only ui opens native dialogs
        client-knows-no-documents:
          files: ["**/xcapclient/**", "!$test"]
          deny:
            - pkg: mcadmin/model
              desc: xcapclient knows nothing of profiles
            - pkg: modernc.org/sqlite
              desc: xcapclient knows nothing of SQLite
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: context-as-argument
          arguments: [{allowTypesBefore: "*testing.T,testing.TB"}]
        - name: error-return
        - name: indent-error-flow
        - name: var-naming
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
