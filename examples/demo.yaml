# The feeds of `saddlestream demo`. A job started with this file serves `demo --feeds-only`.
kafka:
  bootstrap: ${KAFKA_BOOTSTRAP:-127.0.0.1:9092}

state:
  checkpoint-interval: 500ms      # estimates are committed, and so seen, this often

feeds:
  - match: "probe*"
    shape: [500]
    regularizer: l1
    window: {rows: 20}
    horizon: {rows: 200}
    predict: true                 # scores each row before it is used, and answers rows without y

  - match: plant
    columns: [pressure, temperature, level, feed, ph, reflux]
    target: purity                # comes alone and late, for one row in eight
    regularizer: l2
    intercept: true
    window: {rows: 20}
    horizon: {rows: 2000}

  - match: ct-scanner
    shape: [80, 80]
    regularizer: tv
    nonnegative: true
    geometry: {beam: parallel}
    window: {messages: 20}
    horizon: {messages: 40}
    encoding: float32

  - match: sensor-network
    shape: [32, 192]
    regularizer: nuclear
    rolling: true
    outliers: correct             # a suspect is estimated as it should have read
    window: {messages: 4}
    encoding: float32

  - match: vibration
    shape: [512]
    regularizer: l1
    basis: dct
    window: {messages: 1}
    horizon: {messages: 1}
