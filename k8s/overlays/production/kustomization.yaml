apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: saddlestream
resources:
  - namespace.yaml
  - ../../base
  - ../../monitoring
images:
  - name: saddlestream
    newName: registry.example.com/saddlestream
    newTag: 0.2.0
configMapGenerator:
  - name: saddlestream-config
    behavior: replace
    files: [saddlestream.yaml]
patches:
  - path: cluster.yaml
  - path: kafka-secret.yaml
    target: {kind: FlinkDeployment}
