tlcv_script_tests(lsp)
