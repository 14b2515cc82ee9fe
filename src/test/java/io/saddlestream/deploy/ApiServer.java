package io.saddlestream.deploy;

import static org.awaitility.Awaitility.await;

import io.saddlestream.kafka.Ports;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;

/** Kubernetes' API server and its etcd, on loopback. No controller or node runs. */
public final class ApiServer implements AutoCloseable {
  /** How kubectl ended, and what it printed. */
  public record Answer(int status, String text) {}

  private final List<Process> processes = new ArrayList<>();
  private final Path dir;
  private final int port = Ports.free(0, "a test");
  private final String token = UUID.randomUUID().toString();

  public ApiServer(Path dir) throws IOException {
    this.dir = dir;
  }

  public void start() throws Exception {
    String store = "http://127.0.0.1:" + Ports.free(0, "a test");
    String peer = "http://127.0.0.1:" + Ports.free(0, "a test");
    launch(
        "etcd",
        "--data-dir=etcd",
        "--listen-client-urls=" + store,
        "--advertise-client-urls=" + store,
        "--listen-peer-urls=" + peer,
        "--initial-advertise-peer-urls=" + peer,
        "--initial-cluster=default=" + peer);
    byte[] key = KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate().getEncoded();
    Files.writeString(
        dir.resolve("accounts.key"),
        "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
            .formatted("PRIVATE KEY", Base64.getMimeEncoder().encodeToString(key)));
    Files.writeString(dir.resolve("tokens.csv"), token + ",admin,admin,system:masters\n");
    launch(
        "kube-apiserver",
        "--etcd-servers=" + store,
        "--bind-address=127.0.0.1",
        "--advertise-address=127.0.0.1",
        "--secure-port=" + port,
        "--cert-dir=certificates",
        "--token-auth-file=tokens.csv",
        "--authorization-mode=RBAC",
        "--endpoint-reconciler-type=none",
        "--service-cluster-ip-range=10.0.0.0/24",
        "--service-account-issuer=https://127.0.0.1",
        "--service-account-key-file=accounts.key",
        "--service-account-signing-key-file=accounts.key");
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofMillis(500))
        .failFast(() -> !processes.stream().allMatch(Process::isAlive))
        .until(() -> kubectl("", "get", "--raw=/readyz").status() == 0);
  }

  /** Runs kubectl as the administrator, against this server and no other. */
  public Answer kubectl(String input, String... arguments)
      throws IOException, InterruptedException {
    var command = new ArrayList<>(List.of("kubectl"));
    command.add("--kubeconfig=" + Files.writeString(dir.resolve("kubeconfig"), ""));
    command.add("--cache-dir=" + dir.resolve("cache"));
    command.add("--server=https://127.0.0.1:" + port);
    command.add("--certificate-authority=" + dir.resolve("certificates/apiserver.crt"));
    command.add("--token=" + token);
    command.addAll(List.of(arguments));
    Path in = Files.writeString(dir.resolve("input"), input);
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectInput(in.toFile()).start();
    var text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Answer(process.waitFor(), text);
  }

  /** The file by which a client reaches this server with an account's token. */
  public Path kubeconfig(String accountToken) throws IOException {
    return Files.writeString(
        dir.resolve("account.yaml"),
        """
    apiVersion: v1
    kind: Config
    current-context: test
    contexts: [{name: test, context: {cluster: test, user: test}}]
    clusters: [{name: test, cluster: {server: 'https://127.0.0.1:%d', certificate-authority: '%s'}}]
    users: [{name: test, user: {token: '%s'}}]
    """
            .formatted(port, dir.resolve("certificates/apiserver.crt"), accountToken));
  }

  private void launch(String... command) throws IOException {
    processes.add(
        new ProcessBuilder(command)
            .directory(dir.toFile())
            .redirectErrorStream(true)
            .redirectOutput(dir.resolve(command[0] + ".log").toFile())
            .start());
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
