tlcv_layer(rules tlcv_obligations)
