# Each script runs the finished program as a user would.
tlcv_script_tests(cli)
