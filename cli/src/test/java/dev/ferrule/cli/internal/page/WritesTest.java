package dev.ferrule.cli.internal.page;

import static dev.ferrule.cli.internal.page.Chromium.expect;
import static dev.ferrule.cli.internal.page.Chromium.photograph;
import static dev.ferrule.cli.internal.page.Chromium.row;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.BoundingBox;
import dev.ferrule.testkit.Interop;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A write is deliberate, is sent once, and its outcome is shown. */
@Interop
class WritesTest {
  @RegisterExtension static final Chromium CHROMIUM = new Chromium();

  private Site site;
  private Page page;

  @BeforeEach
  void start(@TempDir Path folder) {
    site = new Site(folder).start(Site.BOILER);
    page = CHROMIUM.open(site.address(""));
    expect(row(page, "b/Setpoint").locator(".value")).hasText("40");
  }

  @AfterEach
  void stop() {
    site.close();
  }

  private Locator editor(String point) {
    page.getByLabel("Write boiler/b/" + point).click();
    return page.getByLabel("New value");
  }

  private void confirm() {
    page.locator("#write-review").click();
    page.locator("#write-agreed").check();
    page.locator("#write-confirm").click();
  }

  private Locator message() {
    return page.locator("#write-message");
  }

  @Test
  void noRunOfClicksOrEntersSendsIt() {
    editor("Setpoint").fill("55.5");
    BoundingBox review = page.locator("#write-review").boundingBox();
    page.locator("#write-review").dblclick();
    for (int i = 0; i < 5; i++) {
      page.mouse().click(review.x + 20, review.y + 10);
      page.keyboard().press("Enter");
      page.keyboard().press("Enter");
    }
    expect(page.locator("#write-summary")).hasText("Set b/Setpoint on boiler to 55.5 °C");
    photograph(page, "write");
    assertThat(site.writes()).isZero();

    page.locator("#write-agreed").check();
    page.getByLabel("New value").fill("56");
    expect(page.locator("#write-confirm")).isHidden();
    page.keyboard().press("Enter");
    expect(page.locator("#write-confirm")).isDisabled();
    page.locator("#write-agreed").check();
    page.locator("#write-confirm").dblclick();
    expect(message()).hasText("Written: 56 °C");
    expect(message()).isVisible();
    assertThat(site.writes()).isOne();
    assertThat(site.boiler.read("hr:1").value().asLong()).isEqualTo(560);
  }

  @Test
  void theKeyboardAloneWritesASwitch() {
    page.getByLabel("Write boiler/b/Pump").press("Enter");
    expect(page.locator("[role=switch]")).isFocused();
    List.of("Space", "Enter", "Space", "Tab").forEach(page.keyboard()::press);
    photograph(page, "switch");
    page.keyboard().press("Enter");
    expect(message()).hasText("Written: true");
    page.keyboard().press("Escape");
    expect(page.getByLabel("Write boiler/b/Pump")).isFocused();
    expect(row(page, "b/Pump").locator(".value")).hasText("true");
  }

  @Test
  void limitsAndChoicesComeFirstAndAnOutcomeOutlivesItsDialog() {
    Locator number = editor("Setpoint");
    expect(page.locator("#write-editor")).containsText("A number from 5 to 90 °C");
    Map.of(
            "90.1",
            "Give a number from 5 to 90 °C.",
            "warm",
            "Give a number",
            "55,5",
            "Use a decimal point")
        .forEach(
            (typed, mistake) -> {
              number.fill(typed);
              number.press("Enter");
              expect(message()).containsText(mistake);
              expect(page.locator("#write-question")).isHidden();
            });
    page.keyboard().press("Escape");

    Locator choices = editor("Mode");
    expect(choices.locator("option")).hasText(new String[] {"Choose…", "Off", "Eco", "Boost"});
    choices.selectOption("Boost");
    site.line.stall();
    confirm();
    page.keyboard().press("Escape");
    expect(page.locator("#notices")).containsText("Writing boiler/b/Mode to Boost…");
    site.line.resume();
    expect(page.locator("#notices")).containsText("boiler/b/Mode to Boost. Written: Boost");
  }

  @Test
  void flagsAndTextHaveControlsOfTheirOwn() {
    String flags = "bitset(hr:20 ; 0->'Hall' ; 1->'Lab')";
    site.boiler.write("hr:20", 0b101);
    site.stop();
    site.start(
        "devices: [{ name: boiler, uri: '${URI}', points: &both [\"%s\", 'utf8(hr:22#4)'], writable: *both }]"
            .formatted(flags));
    expect(row(page, flags).locator(".value")).containsText("Hall");

    page.getByLabel("Write boiler/" + flags).click();
    page.getByLabel("Hall", new Page.GetByLabelOptions().setExact(true)).uncheck();
    page.getByLabel("Lab", new Page.GetByLabelOptions().setExact(true)).check();
    confirm();
    expect(message()).containsText("Written");
    assertThat(site.boiler.read("hr:20").value().asLong())
        .as("the bit without a name stays")
        .isEqualTo(0b110);
    page.keyboard().press("Escape");

    page.getByLabel("Write boiler/utf8").click();
    page.getByLabel("New value").fill("007");
    confirm();
    expect(message()).hasText("Written: 007");
  }

  @Test
  void aLostAnswerIsAnUnknownOutcomeAlsoAfterAReload() {
    page.route("**/write?*", Route::abort);
    editor("Setpoint").fill("50");
    confirm();
    expect(message()).containsText("Outcome unknown");
    page.keyboard().press("Escape");
    expect(page.locator("#notices .bad")).containsText("It may have been written");

    page.unrouteAll();
    editor("Setpoint").fill("51");
    site.line.stall();
    confirm();
    page.reload();
    expect(page.locator("#notices .bad"))
        .containsText("boiler/b/Setpoint to 51 °C. Outcome unknown");
  }

  @Test
  void aValueThatTheDeviceAdjustedIsNotShownAsWritten() {
    String answer = "{\"value\":50,\"outcome\":\"written\",\"error\":\"The device set it to 45.\"}";
    page.route(
        "**/write?*",
        route -> route.fulfill(new Route.FulfillOptions().setStatus(409).setBody(answer)));
    editor("Setpoint").fill("50");
    confirm();
    expect(message()).hasText("Written, but check it. The device set it to 45.");
    expect(message()).hasClass("bad");
  }

  @Test
  void aRequestThatTheBrowserRepeatsIsCarriedOutOnce() {
    page.route(
        "**/write?*",
        route -> {
          route.fetch();
          route.resume();
        });
    editor("Setpoint").fill("50");
    confirm();
    expect(message()).hasText("Written: 50 °C");
    assertThat(site.writes()).isOne();
  }

  @Test
  void aValueIsNotWrittenInAnotherUnitThanWasConfirmed() {
    editor("Setpoint").fill("60");
    setHidden(true);
    site.describeSetpointIn("°F");
    confirm();
    expect(message())
        .hasText("Not written. The point's unit is '°F', not '°C'. Give the value in that unit.");
    page.keyboard().press("Escape");
    setHidden(false);
    expect(row(page, "b/Setpoint").locator(".unit")).hasText("°F");

    editor("Setpoint").fill("60");
    page.keyboard().press("Enter");
    site.describeSetpointIn("K");
    expect(message()).containsText("have just changed");
    expect(page.getByLabel("New value")).isEmpty();
    expect(page.locator("#write-confirm")).isHidden();
    assertThat(site.boiler.read("hr:1").value().asLong()).isEqualTo(400);
  }

  /** A headless browser's tabs are never in the background. */
  private void setHidden(boolean hidden) {
    page.evaluate(
        """
        (value) => {
          Object.defineProperty(document, 'hidden', { value, configurable: true });
          document.dispatchEvent(new Event('visibilitychange'));
        }""",
        hidden);
    expect(page.locator("#connection")).hasText(hidden ? "Paused" : "Live");
  }
}
