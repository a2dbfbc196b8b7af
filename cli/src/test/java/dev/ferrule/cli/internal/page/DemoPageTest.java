package dev.ferrule.cli.internal.page;

import static dev.ferrule.cli.internal.page.Chromium.expect;
import static dev.ferrule.cli.internal.page.Chromium.photograph;
import static dev.ferrule.cli.internal.page.Chromium.row;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import dev.ferrule.cli.internal.Running;
import dev.ferrule.testkit.Interop;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The page of {@code ferrule demo}, which has every protocol and every decoder. */
@Interop
class DemoPageTest {
  @RegisterExtension static final Chromium CHROMIUM = new Chromium();

  private static Running demo;
  private static String address;

  @BeforeAll
  static void start() {
    demo = Running.ferrule("demo", "--port", "0");
    List<String> lines =
        demo.awaitLines(printed -> printed.stream().anyMatch(line -> line.contains("http://")));
    address = String.join(" ", lines).replaceAll(".*(http://\\S+).*", "$1");
  }

  @AfterAll
  static void stop() {
    demo.close();
  }

  private static void decode(Page page, String decoder, String hex) {
    page.getByLabel("Protocol").selectOption(decoder);
    page.getByLabel("Frame, in hex").fill(hex);
  }

  @Test
  void showsAndChartsMovingValues() {
    Page page = CHROMIUM.open(address);
    expect(page.locator("#device-counts")).hasText(Pattern.compile("^\\d OK$"));
    Locator power = row(page, "grid/Power").locator(".value");
    expect(power).hasText(Pattern.compile("-\\d+"));
    expect(power).not().hasText(power.textContent());
    row(page, "/osc/sin").locator(".name").click();
    Chart.once(page, chart -> chart.only().values().size() > 3);
    expect(page.locator("#chart")).isInViewport();
    assertThat(Chart.ink(page)).contains("#");
  }

  @Test
  void theDecoderShowsTheFieldsUpToAnErrorAndGivesAHint() {
    Page page = CHROMIUM.open(address + "#decoder");
    Locator tree = page.locator("#decoder-tree");
    Locator error = page.locator("#decoder-error");
    expect(tree).containsText("TcpFrame");

    decode(page, "Modbus RTU reply", "0x01 0x03 0x02 0x00 0x6f 0xf8 0x69");
    expect(error).containsText("crc, at byte 5");
    expect(page.locator("#decoder-hint")).containsText("damaged");
    expect(tree.locator(".faulty")).containsText("crc");
    tree.getByText("006f").hover();
    expect(page.locator("#decoder-bytes .marked")).hasText(new String[] {"00", "6F"});

    decode(page, "Modbus TCP request", "00 01 00 00 00 07 07 04 04 43 6A 80 00");
    expect(page.locator("#decoder-hint")).containsText("valid as 'Modbus TCP reply'");
    expect(tree).containsText("ReadRequest");
    photograph(page, "decoder");
    page.getByText("Decode as Modbus TCP reply").click();
    expect(tree).containsText("ReadReply");
    expect(error).isHidden();

    decode(
        page,
        "Siemens S7",
        """
        0000   03 00 00 1f 02 f0 80 33 01 00 00 00 0c 00 0e 00   .......3........
        0010   00 04 01 12 0a 10 04 00 01 00 04 84 00 00 10      ...............
        """);
    expect(error).containsText("protocolId, at byte 7");
    expect(page.locator("#decoder-bytes span")).hasCount(31);
    expect(page.locator("#decoder-bytes .faulty")).hasText("33");
    page.reload();
    expect(error).containsText("protocolId, at byte 7");
  }
}
