// The course's additions to JupyterLab. They act only on notebooks that use floquet_teach.

import { lendMetadata } from "./collaboration.js";
import { GLOSSARY, followLinks } from "./links.js";
import { offerToMakeLive } from "./live.js";
import { CourseMap } from "./map.js";
import { isCourse, snapshot } from "./outline.js";
import { dressLesson } from "./page.js";
import { keepPictures } from "./pictures.js";
import { keepPlace } from "./place.js";
import { keepSettings } from "./settings.js";
import { followClicker, presentLesson, scaleWithScreen } from "./slides.js";

export default {
  id: "floquet-teach:plugin",
  description: "Dresses a lesson, makes it live, presents it, and maps the course.",
  autoStart: true,
  activate(app) {
    for (const name of ["icons", "cards", "page", "map", "style", "slides"]) {
      const style = document.head.appendChild(document.createElement("link"));
      Object.assign(style, { rel: "stylesheet", href: new URL(`${name}.css`, import.meta.url) });
    }
    const map = new CourseMap(app);
    followClicker(app);
    scaleWithScreen();
    app.docRegistry.addWidgetExtension("Notebook", {
      createNew(panel, context) {
        lendMetadata(context.model);
        keepPictures(panel);
        context.ready.then(() => {
          if (panel.isDisposed) return;
          presentLesson(panel);
          offerToMakeLive(panel);
          keepSettings(panel);
          if (!isCourse(snapshot(context.model))) return;
          dressLesson(panel);
          followLinks(app, panel);
          keepPlace(panel, () => map.drawSoon());
          map.add(panel);
        });
      },
    });
    app.docRegistry.addWidgetExtension("Markdown Preview", {
      createNew(page, { path }) {
        if (path !== map.folder + GLOSSARY) return;
        page.addClass("ft-glossary");
        followLinks(app, page);
      },
    });
  },
};
