// The buttons under a chart. `player` moves the sliders, in the way of the page or of JupyterLab:
// `rewind()` starts over if the slider is unmoved or at its end, and
// `advance()` says whether it could move on.

const PRESENTING_SCALE = 1.6;

class CrfdeTools {
  constructor(figure, chart, name, player) {
    Object.assign(this, { figure, chart, player });
    this.bar = chart.root.appendChild(element("div", "crfde-tools"));
    this.pinned = this.bar.appendChild(element("span", "crfde-pinned"));
    this.zoomOut = this.button("Zoom out", "Show the whole chart", () => this.change({ zooms: [] }));
    this.unpin = this.button("Unpin", "Remove the ghosts", () => this.change({ pins: [] }));
    if (player) {
      this.play = this.button("Play", "Run the slider that you touched last", () => this.setPlaying(!this.playing));
      this.button("Pin", "Keep these curves as ghosts", () => this.pin());
    }
    this.present = this.button("Present", "Fill the screen", () => this.setPresenting(!this.presenting));
    this.button("Data", "Save the curves, as drawn, in a CSV file", () => saveData(chart, name));
    figure.addEventListener("fullscreenchange", () => document.fullscreenElement || this.setPresenting(false));
    figure.addEventListener("keydown", (event) => event.key === "Escape" && this.setPresenting(false));
    for (const kind of ["pointerdown", "keydown"]) {
      figure.addEventListener(kind, (event) => event.isTrusted && this.takeOver(event.target), true);
    }
    addEventListener("resize", () => this.presenting && this.fillScreen());
    chart.onDraw = () => this.update();
    this.update();
  }

  button(text, title, onclick) {
    return this.bar.appendChild(Object.assign(element("button", "", text), { type: "button", title, onclick }));
  }

  update() {
    const { pins, zooms } = this.chart;
    this.unpin.hidden = !pins.length;
    this.zoomOut.hidden = !zooms.some(Boolean);
    this.pinned.textContent = pins.length ? `Pinned: ${pins.map((pin) => pin.setting).join("; ")}` : "";
  }

  change(state) {
    Object.assign(this.chart, state).draw();
  }

  pin() {
    const { pins, setting } = this.chart;
    if (pins.some((pin) => pin.setting === setting)) return;
    this.change({ pins: [...pins, { panels: this.chart.unpacked(), setting }] });
  }

  // A hand on the controls stops the film.
  takeOver(target) {
    if (this.playing && target.closest(".crfde-sliders, .crfde-control, .crfde-presets, .crfde-item")) {
      this.setPlaying(false);
    }
  }

  async setPlaying(playing) {
    const run = (this.playing = playing && {});
    this.play.textContent = playing ? "Pause" : "Play";
    this.chart.readouts.setAttribute("aria-live", playing ? "off" : "polite");
    if (!playing) return;
    await this.player.rewind();
    while (this.playing === run) {
      if (!(this.figure.isConnected && (await this.player.advance())) && this.playing === run) {
        this.setPlaying(false);
      }
    }
  }

  setPresenting(presenting) {
    if (presenting === Boolean(this.presenting)) return;
    this.presenting = presenting;
    this.present.textContent = presenting ? "Close" : "Present";
    this.figure.classList.toggle("crfde-presenting", presenting);
    if (presenting) return this.takeScreen();
    if (document.fullscreenElement) document.exitFullscreen();
    this.figure.removeAttribute("popover");
    this.change({ scale: 1, stretch: 1 });
  }

  async takeScreen() {
    try {
      await this.figure.requestFullscreen();
    } catch {
      // A popover still fills the window, even from within a notebook's cell.
      this.figure.popover = "manual";
      this.figure.showPopover?.();
    }
    this.fillScreen();
  }

  fillScreen() {
    if (!this.presenting) return;
    this.change({ scale: innerWidth > 900 ? PRESENTING_SCALE : 1.15, stretch: 1 });
    const plots = this.chart.rows * Math.max(...this.chart.unpacked().map((panel) => panel.height));
    const bottom = this.bar.getBoundingClientRect().bottom + this.figure.scrollTop;
    this.change({ stretch: Math.max(0.8, (innerHeight - (bottom - plots)) / plots) });
  }
}

const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

const settingText = (labels, texts) => labels.map((label, i) => `${label} = ${texts[i]}`).join(", ");

// "Show me" lies below the chart, which may have left the screen.
function revealChart(figure) {
  const chart = figure.querySelector(".crfde-chart");
  if (chart.getBoundingClientRect().top < 60) figure.scrollIntoView({ block: "start" });
  figure.scrollTop = 0;
}
