package dev.ferrule.cli.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.ColorScheme;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * The system's Chromium, started once for each class of tests. A test fails if its page throws, or
 * asks for anything elsewhere.
 */
final class Chromium implements AfterEachCallback, AfterAllCallback {
  private static Playwright playwright;
  private static Browser browser;

  private final List<BrowserContext> contexts = new ArrayList<>();
  private final List<String> complaints = new CopyOnWriteArrayList<>();

  static LocatorAssertions expect(Locator locator) {
    return PlaywrightAssertions.assertThat(locator);
  }

  static Locator row(Page page, String point) {
    return page.locator("#points tr")
        .filter(
            new Locator.FilterOptions()
                .setHas(page.getByText(point, new Page.GetByTextOptions().setExact(true))));
  }

  /**
   * Leaves pictures in {@code target/screenshots}, at the width of a desktop and of a phone and in
   * both themes. Nothing may stick out at the side.
   */
  static void photograph(Page page, String name) {
    for (int width : List.of(390, 1280)) {
      for (ColorScheme theme : List.of(ColorScheme.DARK, ColorScheme.LIGHT)) {
        page.setViewportSize(width, 844);
        setTheme(page, theme);
        page.waitForFunction(
            """
            () => document.documentElement.scrollWidth <= innerWidth && [...document.querySelectorAll('.uplot')]
              .every((plot) => !plot.offsetParent || plot.clientWidth === plot.parentElement.clientWidth)""");
        String file = "%s-%s-%s.png".formatted(name, width, theme).toLowerCase(Locale.ROOT);
        page.screenshot(
            new Page.ScreenshotOptions().setPath(Path.of("target", "screenshots", file)));
      }
    }
  }

  /** Playwright spells "LIGHT" in lower case by the default locale, which in tests is Turkish. */
  private static void setTheme(Page page, ColorScheme theme) {
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.ROOT);
    try {
      page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(theme));
    } finally {
      Locale.setDefault(usual);
    }
  }

  Page open(String address) {
    BrowserContext context =
        browser()
            .newContext(
                new Browser.NewContextOptions()
                    .setViewportSize(1280, 844)
                    .setLocale("en-GB")
                    .setTimezoneId("Europe/Berlin"));
    contexts.add(context);
    String site = address.replaceFirst("#.*", "");
    Page page = context.newPage();
    page.onPageError(complaints::add);
    page.onRequest(
        request -> {
          if (!request.url().startsWith(site)) {
            complaints.add("requested " + request.url());
          }
        });
    page.navigate(address);
    return page;
  }

  @Override
  public void afterEach(ExtensionContext test) {
    contexts.forEach(BrowserContext::close);
    contexts.clear();
    List<String> found = List.copyOf(complaints);
    complaints.clear();
    assertThat(found).isEmpty();
  }

  @Override
  public void afterAll(ExtensionContext tests) {
    if (browser != null) {
      playwright.close();
      browser = null;
    }
  }

  private static Browser browser() {
    if (browser == null) {
      Path chromium =
          Stream.of(System.getenv("PATH").split(File.pathSeparator))
              .map(folder -> Path.of(folder, "chromium"))
              .filter(Files::isExecutable)
              .findFirst()
              .orElseThrow(
                  () -> new AssertionError("No chromium on the PATH; .ci/peers installs it"));
      playwright =
          Playwright.create(
              new Playwright.CreateOptions()
                  .setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
      browser =
          playwright.chromium().launch(new BrowserType.LaunchOptions().setExecutablePath(chromium));
      PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
    }
    return browser;
  }
}
