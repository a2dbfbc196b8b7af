package dev.ferrule.testkit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * TLS files made by openssl: {@code NAME.pem} and {@code NAME.key} for {@code ca}, for {@code
 * server} and {@code client}, which it signed for 127.0.0.1, and for a self-signed {@code
 * stranger}.
 */
public record Certificates(Path folder) {
  public static Certificates in(Path folder) {
    Certificates made = new Certificates(folder);
    made.certify("ca");
    made.certify("stranger");
    for (String name : List.of("server", "client")) {
      made.certify(
          name,
          "-CA",
          made.file("ca.pem"),
          "-CAkey",
          made.file("ca.key"),
          "-addext",
          "subjectAltName=IP:127.0.0.1",
          "-addext",
          "basicConstraints=CA:FALSE");
    }
    return made;
  }

  public String file(String name) {
    return folder.resolve(name).toString();
  }

  private void certify(String name, String... signing) {
    List<String> command =
        new ArrayList<>(
            List.of(
                "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
                    .split(" ")));
    Collections.addAll(
        command,
        "-subj",
        "/CN=" + name,
        "-keyout",
        file(name + ".key"),
        "-out",
        file(name + ".pem"));
    Collections.addAll(command, signing);
    Peer.run(command.toArray(String[]::new));
  }
}
