import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { FrameLocator, Locator, Page } from 'playwright-core';
import { launchBrowser } from './browser';
import { installExtension, type Server, startServer, writeSettings } from './server';

export interface EditorOptions {
  /** Leaves the folder untrusted, so that VS Code is in Restricted Mode. */
  restricted?: boolean;
  settings?: Record<string, unknown>;
  viewport?: { width: number; height: number };
  pixelRatio?: number;
  /** In megabytes, as `ulimit -v` sets it. It applies on Linux. */
  addressLimit?: number;
}

const ATTEMPTS = 15;

const SETTINGS = {
  'workbench.colorTheme': 'Default Light Modern',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'security.workspace.trust.startupPrompt': 'never',
  'security.workspace.trust.banner': 'never',
  'chat.commandCenter.enabled': false,
  'editor.minimap.enabled': false,
  'editor.cursorBlinking': 'solid',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'git.enabled': false,
};

/** A real VS Code with the packaged extension installed, in a browser, on an empty folder of its own. */
export class Editor {
  /** The open folder. */
  readonly folder: string;
  /** Where the extension is installed. */
  readonly extensionFolder: string;
  page!: Page;
  private server?: Server;
  private readonly data = realpathSync(mkdtempSync(join(tmpdir(), 'pgd-editor-')));

  constructor(
    vsix: string,
    private readonly options: EditorOptions = {},
  ) {
    this.folder = join(this.data, 'cases');
    mkdirSync(this.folder);
    this.extensionFolder = installExtension(this.data, vsix);
    writeSettings(this.data, 'User', { ...SETTINGS, ...options.settings });
    this.configure({});
  }

  /** Starts the server and a blank page. */
  async launch(): Promise<void> {
    const { restricted, viewport = { width: 1400, height: 900 }, pixelRatio } = this.options;
    const flags = ['--enable-smoke-test-driver', ...(restricted ? [] : ['--disable-workspace-trust'])];
    const [server, browser] = await Promise.all([
      startServer(this.data, flags, this.options.addressLimit),
      launchBrowser(),
    ]);
    this.server = server;
    this.page = await browser.newPage({ viewport, deviceScaleFactor: pixelRatio });
    this.page.setDefaultTimeout(60_000);
  }

  async visit(payload?: Record<string, string>): Promise<void> {
    await this.page.goto(this.server!.address(this.folder, payload));
  }

  /** Opens the workbench, with the side bar closed so that a panel gets half of the window. */
  async start(): Promise<void> {
    await this.launch();
    await this.visit();
    await this.page.locator('.explorer-folders-view').waitFor({ state: 'attached' });
    await this.command('View: Close Primary Side Bar');
  }

  async reload(): Promise<void> {
    const loaded = this.page.waitForEvent('load');
    await this.command('Developer: Reload Window');
    await loaded;
  }

  async stop(): Promise<void> {
    await this.page?.context().browser()?.close();
    await this.server?.stop();
    rmSync(this.data, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Replaces the settings that were changed since the start. VS Code notices a moment later. */
  configure(settings: Record<string, unknown>): void {
    writeSettings(this.data, 'Machine', settings);
  }

  /** Writes a file into the folder and gives its full path. */
  write(name: string, content: string | Uint8Array): string {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  /** Writes a file and opens it, with the keyboard in its text. */
  async open(name: string, content: string | Uint8Array): Promise<void> {
    await this.quickOpen(this.write(name, content), name.split('/').pop()!);
    await this.page
      .locator(`.monaco-editor.focused[data-uri$="${encodeURI(name)}"] .view-line`)
      .first()
      .waitFor();
  }

  /** Runs a command from the palette, by its whole title. */
  command(title: string): Promise<void> {
    return this.quickOpen(`>${title}`, title);
  }

  /** Chooses the entry with this label in the list that is open. */
  async pick(label: string): Promise<void> {
    await this.entry(label).click();
  }

  /** Closes every editor and panel, dropping unsaved text, and every notification. */
  async reset(): Promise<void> {
    await this.page.keyboard.press('Escape');
    const tabs = this.page.locator('.tabs-container .tab');
    for (let open = await tabs.count(); open > 0; open = await tabs.count()) {
      await tabs.first().click();
      await this.command('View: Revert and Close Editor');
      await tabs.nth(open - 1).waitFor({ state: 'detached' });
    }
    if (await this.notifications.count()) await this.command('Notifications: Clear All Notifications');
  }

  /** The page inside the results panel. */
  get panel(): FrameLocator {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  get notifications(): Locator {
    return this.page.locator('.notification-toast');
  }

  private entry(label: string): Locator {
    const list = this.page.locator('.quick-input-list .label-name:visible');
    return list.getByText(label, { exact: true }).first();
  }

  private async quickOpen(query: string, label: string): Promise<void> {
    // The list is not refreshed when a command or a file arrives late, so ask until it is there. The choice itself is
    // never repeated: a click that seems to time out may have been acted on.
    for (let attempt = 1; !(await this.offers(query, label)); attempt++) {
      if (attempt === ATTEMPTS) throw new Error(`VS Code does not offer "${label}".`);
      await this.page.keyboard.press('Escape');
    }
    await this.pick(label);
  }

  private async offers(query: string, label: string): Promise<boolean> {
    const input = this.page.locator('.quick-input-box input');
    await this.page.locator('.command-center-center').dispatchEvent('click');
    try {
      await input.fill(query, { timeout: 3000 });
      await this.entry(label).waitFor({ timeout: 3000 });
      return true;
    } catch {
      return false;
    }
  }
}
