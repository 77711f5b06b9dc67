tlcv_layer(logic)
