# What the suite can check only on a server that has its fixtures. Anything else that fails, fails the run, and so does
# anything here that passes.
server:
  # They call a test_* tool.
  - tools-call-simple-text
  - tools-call-image
  - tools-call-audio
  - tools-call-embedded-resource
  - tools-call-mixed-content
  - tools-call-with-logging
  - tools-call-error
  - tools-call-with-progress
  - tools-call-sampling
  - tools-call-elicitation
  - elicitation-sep1034-defaults
  - elicitation-sep1330-enums
  - input-required-result-basic-elicitation
  - input-required-result-basic-sampling
  - input-required-result-basic-list-roots
  - input-required-result-request-state
  - input-required-result-multiple-input-requests
  - input-required-result-multi-round
  - input-required-result-missing-input-response
  - input-required-result-ignore-extra-params
  - input-required-result-result-type
  - input-required-result-tampered-state
  - input-required-result-capability-check
  - server-stateless:sep-2575-server-rejects-undeclared-capability
  - server-stateless:sep-2575-missing-capability-http-400
  - server-stateless:sep-2575-http-server-no-independent-requests-on-stream
  - server-stateless:sep-2575-server-no-log-without-loglevel
  # They get a test_* prompt.
  - prompts-get-simple
  - prompts-get-with-args
  - prompts-get-embedded-resource
  - prompts-get-with-image
  - completion-complete
  - input-required-result-non-tool-request
  # They read a test:// resource.
  - resources-read-text
  - resources-read-binary
  - resources-templates-read
  # Mob does not declare subscriptions.
  - resources-subscribe
  - resources-unsubscribe
  # They need a tool with $defs or x-mcp-header, which Mob's schemas avoid.
  - json-schema-2020-12
  - http-custom-header-server-validation
