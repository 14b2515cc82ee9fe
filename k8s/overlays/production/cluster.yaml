apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: saddlestream
spec:
  flinkConfiguration:
    high-availability.storageDir: s3p://my-bucket/saddlestream/ha
    execution.checkpointing.dir: s3p://my-bucket/saddlestream/checkpoints
    execution.checkpointing.savepoint-dir: s3p://my-bucket/saddlestream/savepoints
    taskmanager.numberOfTaskSlots: "4"
    kubernetes.operator.periodic.savepoint.interval: 6 h
    kubernetes.operator.savepoint.history.max.count: "8"
    # By default the operator forgets a savepoint after a day, and leaves its files in the bucket.
    kubernetes.operator.savepoint.history.max.age: 7 d
    kubernetes.operator.savepoint.dispose-on-delete: "true"
  job:
    parallelism: 8
  jobManager:
    replicas: 2
    resource: {cpu: 1, memory: 2048m}
  taskManager:
    resource: {cpu: 4, memory: 8192m}
  podTemplate:
    spec:
      # Keeps the standby JobManager off the leader's node.
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: saddlestream
          matchLabelKeys: [component]
