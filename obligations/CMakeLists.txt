tlcv_layer(obligations tlcv_encoder)
