package dev.ferrule.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built package, unpacked into a folder that stands for the root. No service is installed. */
@Interop
class DebianPackageIT {
  private static final String PACKAGE =
      Folders.repository("cli/target/ferrule_" + System.getProperty("ferrule.version") + "_all.deb")
          .toString();

  @TempDir static Path root;

  @BeforeAll
  static void unpack() {
    Peer.run("dpkg-deb", "--raw-extract", PACKAGE, root.toString());
  }

  private static String rooted(String text) {
    return text.replaceAll("(?<=[ =-])/(usr|etc|var)/", root + "$0");
  }

  @Test
  void theUnitsCommandRunsTheGatewayOnThePackagesFile() throws IOException {
    Path file = root.resolve("etc/ferrule/gateway.yaml");
    Files.writeString(
        file,
        rooted(Files.readString(file)).replace("8080", "0").replace("5020", "" + Ports.free()));
    Path unit = root.resolve("lib/systemd/system/ferrule.service");
    Files.writeString(unit, rooted(Files.readString(unit)).replace("/bin/kill", "/bin/true"));
    assertThat(Peer.run("systemd-analyze", "verify", unit.toString())).doesNotContain("ferrule");

    String command = Files.readString(unit).replaceFirst("(?s).*ExecStart=([^\n]*).*", "$1");
    try (Peer gateway = Peer.start(command.split(" ", -1))) {
      gateway.awaitLine("listening on http://127.0.0.1:");
      gateway.stop();
      assertThat(gateway.awaitExit()).isZero();
    }
    assertThat(root.resolve("var/lib/ferrule")).isNotEmptyDirectory();
  }

  @Test
  void anUpgradeKeepsTheUsersFileAndEveryLinkLeadsSomewhere() throws IOException {
    assertThat(root.resolve("DEBIAN/conffiles")).hasContent("/etc/ferrule/gateway.yaml");
    try (Stream<Path> paths = Files.walk(root)) {
      assertThat(paths.filter(Files::isSymbolicLink)).hasSize(4).allMatch(Files::isRegularFile);
    }
  }

  @Test
  void onlyRootCanChangeWhatItInstalls() {
    String listing = "dpkg-deb --contents \"$0\" | grep -v '^l' | cut -c1-20 | sort -u";
    assertThat(Peer.run("sh", "-c", listing, PACKAGE).lines())
        .containsExactlyInAnyOrder(
            "-rw-r--r-- root/root", "-rwxr-xr-x root/root", "drwxr-xr-x root/root");
  }
}
