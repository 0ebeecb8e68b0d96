package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Programs;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The page in headless Chromium, by keyboard alone. It leaves its screenshots in {@code target}. */
class StatusPageIT {
    @RegisterExtension
    final MailLab lab = AdminLab.create();

    private ChromeDriver browser;

    @BeforeEach
    void openBrowser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Programs.find("chromium", "chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Programs.find("chromedriver", "chromium-driver")))
                        .build(),
                options);
    }

    @AfterEach
    void closeBrowser() {
        browser.quit();
    }

    private void logIn() throws IOException {
        screen(1280, 1240);
        browser.get(AdminLab.url(lab, "/dnsbl/"));
        await().until(() -> browser.findElement(By.id("token")).isDisplayed());
        browser.switchTo().activeElement().sendKeys(AdminLab.token(lab), Keys.ENTER);
        shows("held-rows", "sales@shop.example");
    }

    private void screen(int width, int height) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    private void shows(String id, String... texts) {
        await().untilAsserted(() ->
                assertThat(browser.findElement(By.id(id)).getText()).contains(texts));
    }

    private void press(String labelStart) {
        browser.findElement(By.cssSelector("button[aria-label^='" + labelStart + "']"))
                .sendKeys(Keys.ENTER);
    }

    private void screenshot(String name) throws IOException {
        Files.write(Path.of("target", name), browser.getScreenshotAs(OutputType.BYTES));
    }

    @Test
    void answersWhyMailWasRefusedAndFreesWhatIsStuck() throws IOException {
        lab.rcpt("127.8.0.1", "offers@pest.example", "bob@shop.example");
        AdminLab.fill(lab, MailLab.SENDER, "Our spring catalogue");
        logIn();
        shows("totals", "accept 2", "reject 3");
        shows("list-rows", "spam", "ok");
        shows("tree", "customers.shop", "lists: spam");
        assertThat(browser.findElements(By.cssSelector("#chart rect"))).isNotEmpty();
        screenshot("status-page.png");

        browser.findElement(By.id("search")).sendKeys("pest");
        await().until(() ->
                browser.findElements(By.cssSelector("#decision-rows tbody tr")).size() == 1);
        press("Explain offers@");
        shows("explain", "550 5.7.1 no such user", "dnsbl.conf:6");

        press("Release");
        assertThat(lab.primary("shop").await("sales@shop.example").header("Subject"))
                .containsExactly("Our spring catalogue");
        lab.primary("club").resume();
        press("Flush");
        lab.primary("club").await("eve@club.example");
        shows("queue-rows", "Nothing is waiting");
    }

    @Test
    void showsHostileTextAsTextFitsAPhoneAndLoadsNothingFromOutside() throws IOException {
        AdminLab.fill(lab, AdminLab.HOSTILE_SENDER, AdminLab.HOSTILE_SUBJECT);
        logIn();
        shows("held-rows", AdminLab.HOSTILE_SENDER, AdminLab.HOSTILE_SUBJECT);
        shows("decision-rows", AdminLab.HOSTILE_SENDER);
        assertThat(browser.findElements(By.cssSelector("main img, main script, main b")))
                .isEmpty();
        assertThat((List<?>) browser.executeScript(
                        "return performance.getEntriesByType('resource').map(entry => entry.name)"))
                .isNotEmpty()
                .allMatch(url -> url.toString().startsWith(AdminLab.url(lab, "/dnsbl/")));

        screen(360, 1500);
        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(360);
        screenshot("status-page-phone.png");
    }
}
