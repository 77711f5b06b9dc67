tlcv_tests(soundness tlcv_bench)
