package dev.ferrule.cli.internal.page;

import static dev.ferrule.cli.internal.page.Chromium.expect;
import static dev.ferrule.cli.internal.page.Chromium.photograph;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A site at a glance: what fails, the search, exports, diagnostics, status and signing in. */
@Interop
class OverviewTest {
  @RegisterExtension static final Chromium CHROMIUM = new Chromium();

  private static final String LONG_NAME = "north-hall-production-line-packaging-boiler-";

  private Site site;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    site = new Site(folder);
  }

  @AfterEach
  void stop() {
    site.close();
  }

  /** They are all the one simulated boiler. */
  private static String boilers(String name, int count, String settings) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(n -> "  - { name: %s%s, uri: '${URI}', %s }".formatted(name, n, settings))
        .collect(Collectors.joining("\n"));
  }

  private static List<String> export(Page page, String name) throws IOException {
    Download download = page.waitForDownload(() -> page.getByText("Export CSV").click());
    assertThat(download.suggestedFilename()).matches(name + "_[-\\d]{10}T\\d{6}\\.csv");
    return Files.readAllLines(download.path());
  }

  @Test
  void whatFailsComesFirstAndSearchAndExportCoverEveryDevice() throws IOException {
    site.start(
        """
        devices:
        %3$s
          - { name: '%1$s{n}', each: { n: 29..30 }, uri: 'modbus://127.0.0.1:%2$s?schema=boiler.yaml&unit={n}' }
        alarms:
          - { name: Cold, when: '{%1$s1/b/Setpoint} < 10' }
          - { name: Boiler down, unreachable: 'north*', description: A boiler does not answer }
        influx: { url: 'http://127.0.0.1:%2$s', database: plant }
        """
            .formatted(LONG_NAME, Ports.free(), boilers(LONG_NAME, 28, "every: 1s")));
    Page page = CHROMIUM.open(site.address(""));
    expect(page.locator("#device-counts")).hasText("2 unreachable · 29 OK");
    expect(page.locator("#active-alarms a")).hasText(new String[] {"Boiler down"});
    Locator names = page.locator("#devices strong");
    expect(names.nth(0)).hasText(LONG_NAME + 29);
    expect(names.nth(1)).hasText(LONG_NAME + 30);
    expect(names.nth(1)).isInViewport();
    assertThat(
            names.evaluateAll("all => all.every((name) => name.scrollWidth <= name.clientWidth)"))
        .isEqualTo(true);
    expect(page.locator("#banner")).containsText("Output influx");
    photograph(page, "site");

    names.nth(2).click();
    expect(page.locator("#count")).hasText("6 points on " + LONG_NAME + 1);
    assertThat(export(page, "readings_" + LONG_NAME + 1)).hasSize(1 + 6);
    page.keyboard().press("/");
    page.keyboard().type("SETPOINT");
    expect(page.locator("#count")).hasText("30 points on all devices with “SETPOINT”");
    assertThat(export(page, "readings_all-devices_SETPOINT"))
        .hasSize(1 + 30)
        .filteredOn(line -> line.contains(",b/Setpoint,40.0,°C,good,"))
        .hasSize(28);
    page.goBack();
    expect(page.locator("#count")).hasText("6 points on " + LONG_NAME + 1);
    expect(page.locator("#search")).isEmpty();

    page.locator("#to-status").click();
    expect(page.locator("#gateway-state")).hasText("Needs attention");
    expect(page.locator("#all-alarms .state")).hasText(new String[] {"Active", "Clear"});
    expect(page.locator("#outputs"))
        .containsText(Pattern.compile("influx.*Not connected.*Waiting[1-9]"));
    expect(page.locator("#history-facts"))
        .containsText(Pattern.compile("Readings since\\d{4}-.*Nothing has been deleted"));
    photograph(page, "status");
  }

  @Test
  void fiveThousandDevicesComeAPageAtATime() throws IOException {
    site.start(
        """
        devices:
        %s
          - { name: last, uri: 'modbus://127.0.0.1:%s?schema=boiler.yaml', points: [b/Flow] }
        """
            .formatted(
                boilers("boiler", 4999, "every: 1h, points: [b/Power, b/Setpoint]"), Ports.free()));
    Page page = CHROMIUM.open(site.address(""));
    expect(page.locator("#devices .device").first())
        .containsText(Pattern.compile("^lastUnreachable"));
    expect(page.locator("#count")).hasText("9999 points on all devices");
    expect(page.locator("#devices li")).hasCount(50);
    expect(page.locator("#points tr")).hasCount(100);
    page.locator("#point-pager").getByText("Next").click();
    expect(page.locator("#points .owner").first()).hasText("boiler51");
    assertThat(export(page, "readings_all-devices")).hasSize(1 + 9999);

    page.locator("#search").fill("boiler4999 set");
    expect(page.locator("#points .owner")).hasText(new String[] {"boiler4999"});
    expect(page.locator("#devices strong")).hasText(new String[] {"boiler4999"});
    page.navigate(site.address("#live?page=777"));
    expect(page.locator("#point-pager")).containsText("9901–9999 of 9999");
  }

  @Test
  void diagnosticsShowFaultsTheLineAndDecodedFrames() {
    site.start(Site.BOILER + "  - { name: other, uri: '${URI}' }");
    Page page = CHROMIUM.open(site.address("#live?device=boiler"));
    expect(page.locator("#device-state")).hasText("OK");
    page.locator("#tab-diagnostics").click();
    expect(page.locator("#faults .legend")).containsText("Errors0");
    expect(page.locator("#line-name")).containsText("with 2 devices");
    expect(page.locator("#line-shares a")).hasCount(2);

    site.line.redirect("modbus://127.0.0.1:" + Ports.free());
    page.locator("#trace-toggle").click();
    Locator request =
        page.locator(
            "#trace-lines li",
            new Page.LocatorOptions().setHasText("ReadRequest[function=3, address=0"));
    expect(request.first()).containsText("sent");
    site.line.cut();
    expect(page.locator("#faults .legend")).containsText(Pattern.compile("Errors[1-9]"));
    page.locator("#trace-toggle").click();
    page.evaluate("() => scrollTo(0, 0)");
    photograph(page, "diagnostics");
    request.first().locator("a").click();
    expect(page.locator("#decoder-choice")).hasValue("Modbus TCP request");
    expect(page.locator("#decoder-tree")).containsText("ReadRequest");
  }

  @Test
  void aWrongTokenIsNamedAndSigningOutLeavesNothing() {
    Page page =
        CHROMIUM.open(
            site.start(Site.BOILER + "http: { port: '${PORT}', token: open-sesame }").address(""));
    expect(page.locator("#token")).isFocused();
    expect(page.locator("#token-error")).isHidden();
    page.keyboard().type("open-barley\n");
    expect(page.locator("#token-error")).containsText("Wrong token");
    expect(page.locator("#banner")).isHidden();
    page.keyboard().type("open-sesame\n");
    expect(page.locator("#points tr")).hasCount(6);
    photograph(page, "signed-in");

    page.getByText("Sign out").click();
    expect(page.locator("#token")).isVisible();
    expect(page.locator("#points tr")).hasCount(0);
    assertThat(page.evaluate("() => sessionStorage.length")).isEqualTo(0);
  }

  @Test
  void textFromDevicesStaysTextAndLargeIntegersKeepTheirDigits() throws IOException {
    String markup = "<img src=x onerror=alert(1)>";
    site.boiler.write("utf8(hr:2000#20)", "=" + markup);
    site.boiler.write("uint64(hr:3000#4)", 9_007_199_254_740_993L);
    site.start(
        "devices: [{ name: '%s &#?%%;', uri: '${URI}', points: ['utf8(hr:2000#20)', 'uint64(hr:3000#4)'] }]"
            .formatted(markup));
    Page page = CHROMIUM.open(site.address(""));
    page.locator("#devices a").click();
    expect(page.locator("#device-name")).hasText(markup + " &#?%;");
    page.locator("#points .name").all().forEach(Locator::click);
    expect(page.locator("#points .value")).hasText(new String[] {"=" + markup, "9007199254740993"});
    expect(page.locator("#chart .legend strong"))
        .hasText(new String[] {"9007199254740993", "=" + markup});
    expect(page.locator("main img")).hasCount(0);
    assertThat(export(page, "readings_[-\\w]+").get(1)).contains(",'=" + markup + ",");
  }
}
