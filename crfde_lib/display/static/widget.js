// The JupyterLab end of live.py; it follows plotly.js and the chart's scripts in one module.
// Each move replaces a <crfde-frame>, which hands its data to the chart that stays beside it.

const SILENCE_MILLISECONDS = 2000;
const NO_ANSWER =
  "The kernel has not answered, so the figure does not match the sliders. If it is not busy, " +
  "choose Run All Cells from the Run menu.";

class LiveFigure {
  constructor(figure, host, data) {
    Object.assign(this, { figure, played: data.lead, labels: data.labels, openingTexts: data.texts });
    this.chart = new CrfdeChart(host.appendChild(element("div", "crfde-chart")), ".ipynb");
    const player = {
      rewind: () => this.startsOver() && this.press("Home"),
      advance: async () => !this.isAtEnd() && (await this.press("ArrowRight")) && !this.isAtEnd(),
    };
    new CrfdeTools(figure, this.chart, data.name, data.labels.length ? player : null);
    this.silence = element("p", "crfde-error crfde-silence", NO_ANSWER);
    this.silence.setAttribute("role", "alert");
    const still = `.crfde-still-${data.still}`;
    host.append(element("style", "", `${still}, .jp-OutputArea-child:has(${still}) { display: none !important }`));
    figure.setAttribute("role", "group");
    if (data.name) figure.id = `explorer-${data.name}`;
    for (const kind of ["pointerdown", "keydown", "change"]) {
      figure.addEventListener(kind, (event) => this.touched(event), true);
    }
    figure.addEventListener("click", ({ target }) => {
      if (!target.closest(".jupyter-button")) return;
      this.expectAnswer();
      if (target.closest(".crfde-item")) revealChart(figure);
    });
    // Following a link in this tab would close JupyterLab.
    host.addEventListener("click", ({ target }) => target.closest("a")?.setAttribute("target", "_blank"));
  }

  controls() {
    return [...this.figure.querySelectorAll(".crfde-control")];
  }

  handle() {
    return this.controls()[this.played]?.querySelector(".noUi-handle");
  }

  percentAlong() {
    return this.handle()?.closest(".noUi-target").noUiSlider.getPositions()[0] ?? 100;
  }

  isAtEnd() {
    return this.percentAlong() > 99.999;
  }

  startsOver() {
    const isUnmoved = this.texts[this.played] === this.openingTexts[this.played];
    return this.isAtEnd() || (isUnmoved && this.percentAlong() > 0);
  }

  // Play presses the keys that a reader would, and waits for the kernel after each.
  async press(key) {
    if (!this.handle()) return false;
    const answered = new Promise((done) => (this.onAnswer = done));
    this.handle().dispatchEvent(new KeyboardEvent("keydown", { key, cancelable: true }));
    const { range, step } = this.handle().closest(".noUi-target").noUiSlider.options;
    const pace = pause(Math.min(700, (4000 * step) / (range.max - range.min)));
    const isAlive = await Promise.race([answered, pause(5 * SILENCE_MILLISECONDS)]);
    await pace;
    return isAlive;
  }

  touched({ type, target }) {
    const control = target.closest(".crfde-control");
    if (!control) return;
    this.played = this.controls().indexOf(control);
    if (type === "change") this.expectAnswer();
    const slider = target.closest(".noUi-target")?.noUiSlider;
    const start = slider?.get();
    slider?.off("slide.crfde");
    slider?.on("slide.crfde", ([value]) => value !== (this.slid ?? start) && this.expectAnswer(value));
    this.slid = undefined;
  }

  expectAnswer(slid) {
    this.slid = slid;
    this.timer ??= setTimeout(() => this.chart.root.before(this.silence), SILENCE_MILLISECONDS);
  }

  answered(texts) {
    clearTimeout(this.timer);
    this.timer = null;
    this.silence.remove();
    this.texts = texts;
    this.label();
    this.onAnswer?.(true);
  }

  // ipywidgets gives a handle no name, and reads out its place and not its value.
  label(attempts = 100) {
    const controls = this.controls();
    controls.forEach((control, i) => {
      const handle = control.querySelector(".noUi-handle");
      const name = () => {
        if (handle.getAttribute("aria-valuetext") !== this.texts[i]) handle.setAttribute("aria-valuetext", this.texts[i]);
      };
      control.querySelector("input")?.setAttribute("aria-label", `${this.labels[i]}, typed`);
      if (!handle) return;
      if (!handle.hasAttribute("aria-label")) new MutationObserver(name).observe(handle, { attributeFilter: ["aria-valuetext"] });
      handle.setAttribute("aria-label", this.labels[i]);
      name();
    });
    const isDrawn = controls.length === this.labels.length && controls.every((c) => c.querySelector("input, select"));
    if (!isDrawn && attempts) setTimeout(() => this.label(attempts - 1), 100);
  }
}

class CrfdeFrame extends HTMLElement {
  connectedCallback(attempts = 100) {
    const figure = this.closest(".crfde-live, .crfde-static");
    // JupyterLab may attach a cell after it has run, and a widget gets its classes only after that.
    if (!figure) return attempts && setTimeout(() => this.isConnected && this.connectedCallback(attempts - 1), 50);
    const data = JSON.parse(this.dataset.packed);
    const live = (figure.live ??= new LiveFigure(figure, this.closest(".widget-html"), data));
    figure.setAttribute("aria-label", data.alt);
    live.chart.show(data.parts, data.frames[0], settingText(data.labels, data.texts));
    live.answered(data.texts);
  }
}

class CrfdeMessage extends HTMLElement {
  connectedCallback() {
    this.closest(".crfde-live")?.live?.answered(JSON.parse(this.dataset.texts));
  }
}

for (const [name, kind] of Object.entries({ "crfde-frame": CrfdeFrame, "crfde-message": CrfdeMessage })) {
  if (!customElements.get(name)) customElements.define(name, kind);
}

export default {};
