package dev.ferrule.thingset.internal;

import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a ThingSet URI says to both ends.
 *
 * @param version null for {@code auto}
 * @param checksums whether every line must carry a CRC
 * @param maySwitchToBinary whether the client may go over to binary, as none was named
 * @param shell whether requests are commands of the Zephyr shell
 */
public record Options(
    Endpoint endpoint,
    Mode mode,
    @Nullable Version version,
    boolean checksums,
    boolean maySwitchToBinary,
    boolean shell) {
  static final Set<String> NAMES =
      LinkOptions.union(
          List.of(
              Set.of(
                  "mode",
                  "version",
                  "crc",
                  "node",
                  "device",
                  "state",
                  "max-response",
                  "shell",
                  "reports"),
              LinkOptions.SERIAL,
              LinkOptions.PASSWORD));

  private static final LineSettings USUAL_LINE =
      new LineSettings(115_200, 8, LineSettings.Parity.NONE, 1);

  public static Options in(DeviceUri uri) {
    Mode mode = uri.choice("mode", Mode.class).orElse(Mode.TEXT);
    Version version = version(uri);
    boolean checksums = uri.flag("crc").orElse(false);
    if (checksums && mode == Mode.BINARY) {
      throw uri.invalid("crc", "Only lines of text have a CRC. Leave it out, or use mode=text.");
    }
    boolean shell = uri.flag("shell").orElse(false);
    if (shell && (checksums || mode == Mode.BINARY)) {
      throw uri.invalid("shell", "The shell takes plain text. Leave out crc= and mode=.");
    }
    Endpoint endpoint = LinkOptions.serialOrTcp(uri, USUAL_LINE);
    boolean modeNotFixed = uri.text("mode").isEmpty() && !checksums && !shell;
    return new Options(endpoint, mode, version, checksums, modeNotFixed, shell);
  }

  public boolean isOnTcp() {
    return endpoint instanceof Endpoint.Tcp;
  }

  private static @Nullable Version version(DeviceUri uri) {
    String text = uri.text("version").orElse("auto");
    if (text.equals("auto")) {
      return null;
    }
    return Arrays.stream(Version.values())
        .filter(version -> version.toString().equals(text))
        .findFirst()
        .orElseThrow(() -> uri.invalid("version", "Give one of: auto, 0.2, 0.5, 0.6."));
  }
}
