apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: saddlestream
spec:
  image: saddlestream:0.2.0
  flinkVersion: v2_2
  serviceAccount: saddlestream
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    # The solver and its caches live on the heap; RocksDB needs less than Flink's default of 0.4.
    taskmanager.memory.managed.fraction: "0.2"
    high-availability.type: kubernetes
    high-availability.storageDir: s3p://saddlestream/ha
    execution.checkpointing.dir: s3p://saddlestream/checkpoints
    execution.checkpointing.savepoint-dir: s3p://saddlestream/savepoints
    execution.checkpointing.num-retained: "3"
    # The job sets this too, but the operator reads it before the job exists.
    execution.checkpointing.interval: 10 s
    metrics.reporter.prom.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prom.port: "9249"
    metrics.reporter.prom.filterLabelValueCharacters: "false"
  job:
    jarURI: local:///opt/flink/usrlib/saddlestream-job.jar
    entryClass: io.saddlestream.cli.Main
    args: [run, --config, /etc/saddlestream/saddlestream.yaml]
    parallelism: 2
    upgradeMode: savepoint
    state: running
  jobManager:
    replicas: 1
    resource: {cpu: 0.5, memory: 1536m}
  taskManager:
    resource: {cpu: 2, memory: 4096m}
  podTemplate:
    metadata:
      labels:
        app.kubernetes.io/name: saddlestream
    spec:
      securityContext:
        runAsNonRoot: true
        runAsUser: 9999
        runAsGroup: 9999
        fsGroup: 9999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: flink-main-container   # Flink finds its container by this name
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          ports:
            - {name: metrics, containerPort: 9249}
          envFrom:
            # AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY; not needed with a workload identity.
            - secretRef: {name: saddlestream-storage, optional: true}
          volumeMounts:
            - {name: config, mountPath: /etc/saddlestream, readOnly: true}
            - {name: tmp, mountPath: /tmp}   # holds RocksDB's working copy of the state
            - {name: log, mountPath: /opt/flink/log}
      volumes:
        - name: config
          configMap: {name: saddlestream-config}
        - name: tmp
          emptyDir: {}
        - name: log
          emptyDir: {}
