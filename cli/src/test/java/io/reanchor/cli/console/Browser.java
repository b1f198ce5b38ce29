package io.reanchor.cli.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, worked by keyboard. Without one a test is skipped, unless {@code reanchor.test.browser=required}. */
final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    Browser() {
        Optional<File> browser = onPath("chromium", "chromium-browser", "google-chrome");
        Optional<File> server = onPath("chromedriver");
        boolean required = System.getProperty("reanchor.test.browser", "").equals("required");
        assumeTrue(required || (browser.isPresent() && server.isPresent()), "no Chromium and chromedriver on the PATH");
        ChromeOptions options = new ChromeOptions()
                .setBinary(browser.orElseThrow())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--window-size=1400,1000")
                .addArguments("--disable-background-networking", "--disable-component-update", "--disable-sync");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(server.orElseThrow())
                        .build(),
                options);
    }

    private static Optional<File> onPath(String... names) {
        return Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
    }

    void open(String url) {
        driver.get(url);
    }

    /** Waits until some element that the selector finds holds all these texts. */
    void sees(String selector, String... texts) {
        retry(() -> assertThat(all(selector).map(WebElement::getText))
                .anySatisfy(text -> assertThat(text).contains(texts)));
    }

    /** Presses Enter on the link or button with this text or label, in the open dialog if there is one. */
    void activate(String label) {
        retry(() -> all(count("dialog") > 0 ? "dialog button" : "a, button")
                .filter(control ->
                        label.equals(control.getDomAttribute("aria-label")) || label.equals(control.getText()))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no control is labelled " + label))
                .sendKeys(Keys.ENTER));
    }

    void type(String selector, CharSequence... keys) {
        retry(() -> driver.findElement(By.cssSelector(selector)).sendKeys(keys));
    }

    void click(String selector) {
        retry(() -> driver.findElement(By.cssSelector(selector)).click());
    }

    /** Runs a script that ends by calling {@code arguments[0]} with its result. */
    Object run(String script) {
        return driver.executeAsyncScript(script);
    }

    void screenshot(Path file) throws IOException {
        Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
    }

    long count(String selector) {
        return all(selector).count();
    }

    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
                .map(LogEntry::getMessage)
                .toList();
    }

    private Stream<WebElement> all(String selector) {
        return driver.findElements(By.cssSelector(selector)).stream();
    }

    /** The page redraws by itself, so an element may be missing, or gone by the time it is used. */
    private static void retry(Runnable step) {
        await().atMost(Duration.ofSeconds(30))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(step::run);
    }

    @Override
    public void close() {
        driver.quit();
    }
}
