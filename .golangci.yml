version: "2"
run:
  build-tags: [wine]
linters:
  default: standard
  enable: [bodyclose, copyloopvar, depguard, errorlint, nolintlint, revive, unconvert, usestdlibvars]
  settings:
    depguard:
      # Imports point one way: ui and cli, then exchange and fleet, then workspace, then model.
      # Most rules name who may import a layer, so a new package starts at the bottom.
      rules:
        toolkit:
          files:
            - $all
            - "!${base-path}/{cmd,ui,forms,assets}/**"
          deny:
            - {pkg: fyne.io/fyne, desc: "only the window imports Fyne"}
        native-dialogs:
          files:
            - $all
            - "!${base-path}/ui/**"
          deny:
            - {pkg: github.com/sqweek/dialog, desc: "only ui opens native dialogs"}
        window:
          files:
            - $all
            - "!$test"
            - "!${base-path}/{cmd,ui}/**"
          deny:
            - {pkg: mcadmin/ui, desc: "only cmd starts the window"}
        command-line:
          files:
            - $all
            - "!$test"
            - "!${base-path}/{cmd,internal/cli}/**"
          deny:
            - {pkg: mcadmin/internal/cli, desc: "only cmd starts the command line"}
        forms:
          files:
            - $all
            - "!$test"
            - "!${base-path}/{cmd,ui,forms}/**"
          deny:
            - {pkg: mcadmin/forms, desc: "forms are the window's"}
        demo:
          files:
            - $all
            - "!$test"
            - "!${base-path}/{cmd,ui}/**"
            - "!${base-path}/internal/{cli,launch,testkit}/**"
          deny:
            - {pkg: mcadmin/internal/demo, desc: "only the window and the command line start the demo"}
            - {pkg: mcadmin/internal/launch, desc: "only the window and the command line start the demo"}
        exchange-and-fleet:
          files:
            - $all
            - "!$test"
            - "!${base-path}/ui/**"
            - "!${base-path}/internal/{cli,demo,exchange,fleet,testkit}/**"
          deny:
            - {pkg: mcadmin/internal/exchange, desc: "it lies above the workspace"}
            - {pkg: mcadmin/internal/fleet, desc: "it lies above the workspace"}
        servers:
          files:
            - $all
            - "!$test"
            - "!${base-path}/{ui,xcapclient}/**"
            - "!${base-path}/internal/{cli,demo,exchange,connection,testkit}/**"
          deny:
            - {pkg: mcadmin/internal/connection, desc: "only exchange and its callers reach a server"}
            - {pkg: mcadmin/xcapclient, desc: "only exchange and its callers reach a server"}
        workspace:
          files:
            - $all
            - "!$test"
            - "!${base-path}/ui/**"
            - "!${base-path}/internal/{cli,demo,exchange,fleet,connection,files,workspace,testkit}/**"
          deny:
            - {pkg: mcadmin/internal/workspace, desc: "it lies above the model and the forms"}
        test-kit:
          files:
            - $all
            - "!$test"
            - "!${base-path}/internal/testkit/**"
          deny:
            - {pkg: mcadmin/internal/testkit, desc: "it is for tests alone"}
        model:
          files: ["${base-path}/{model,internal/kinds}/**", "!$test"]
          list-mode: lax
          allow: [mcadmin/model, mcadmin/internal/kinds, mcadmin/internal/memo, mcadmin/internal/planar, mcadmin/internal/sipid, mcadmin/internal/xmlscan]
          deny:
            - {pkg: mcadmin/, desc: "the model imports only what lies below it"}
        foundations:
          files: ["${base-path}/xcapclient/**", "${base-path}/internal/{heap,locale,memo,plaintext,sipid,work,xmlscan}/**", "!$test"]
          deny:
            - {pkg: mcadmin/, desc: "these know nothing of the rest"}
            - {pkg: modernc.org/sqlite, desc: "these know nothing of SQLite"}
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
