/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-spelling.h"

#define HIRAGANA_TO_KATAKANA 0x60
#define LOST 0xFFFD
#define MAX_KANJI_NUMBER 100000
#define MAX_KANJI_NUMBER_BYTES 40

/* Past the last kanji of any variant. */
#define VARIANTS_END 0x30000

/* For each byte of a spelling, and for its end. */
typedef struct
{
  guint after_previous; /* where the character before it ended in the source */
  guint start;
} Mark;

typedef struct
{
  const char *source;
  const char *next;
  const char *written; /* the end of the last character that was not dropped */
  GString *text;
  GArray *marks; /* may be NULL */
} Speller;

/* Each group's first character stands for the others. */
static const char variants[] =
    /* Kana, and the kanji that are written for them or look like them */
    "ケヶヵガ箇 ノ之乃丿廼 ツッ アァ イィヰ ウゥ エェヱ工 オォヲ ヤャ ユュ ヨョ ワヮ ジヂ ズヅ カ力 タ夕 ト卜 ロ口 "
    "-ー‐‑‒–—―−─━ " HONBU_SPELLING_LOST "?〓■□ 一壱壹弌 二弐貳貮 三参參 十拾 〇○零 "
    /* Old and variant forms */
    "亜亞 悪惡 芦蘆 鯵鰺 圧壓 囲圍 為爲 医醫 稲稻 隠隱 栄榮 営營 衛衞 駅驛 円圓 塩鹽 縁緣 艶艷 応應 "
    "桜櫻 奥奧 横橫 温溫 穏穩 鴬鶯 鴎鷗 仮假 価價 画畫 会會 絵繪 懐懷 蛎蠣 柿柹 覚覺 学學 岳嶽 楽樂 "
    "釜竃竈 鎌鐮 巻卷 勧勸 寛寬 関關 歓歡 観觀 館舘 潅灌 諌諫 岩巌巖 雁鴈 気氣 帰歸 亀龜 "
    "吉𠮷 旧舊 拠據 挙擧 峡峽 狭狹 挟挾 郷鄕 橋𣘺 暁曉 尭堯 区區 駆驅 薫薰 群羣 径徑 恵惠 渓溪 経經 "
    "蛍螢 軽輕 継繼 鶏鷄 頚頸 芸藝 欠缺 県縣 剣劍劔剱 険險 検檢 権權 顕顯 験驗 厳嚴 戸戶 呉吳 広廣 "
    "恒恆 鉱鑛礦砿 高髙 黄黃 号號 国國圀 黒黑 砕碎 済濟 斎齋斉齊 崎﨑嵜碕埼 桟棧 蚕蠶 残殘 糸絲 歯齒 "
    "児兒 実實 舎舍 写寫 釈釋 寿壽 収收 州洲 従從 渋澁澀 縦縱 処處 将將 称稱 渉涉 焼燒 証證 条條 乗乘 "
    "浄淨 畳疊 縄繩 譲讓 醸釀 触觸 真眞 慎愼 尽盡 靭靱靫 図圖 粋粹 穂穗 随隨 数數 杉椙 瀬瀨 声聲 青靑 "
    "清淸 静靜 摂攝 専專 浅淺 戦戰 銭錢 禅禪 曽曾 双雙 壮壯 荘莊 巣巢 装裝 総總惣 蔵藏 増增 属屬 続續 "
    "対對 体體 帯帶 滞滯 台臺 滝瀧 沢澤 択擇 単單 団團 断斷 弾彈 遅遲 昼晝 虫蟲 鋳鑄 庁廳 聴聽 鎮鎭 "
    "壷壺 鶴靏 鉄鐵 点點 転轉 伝傳 土𡈽 砺礪 当當 灯燈 党黨 島嶋嶌 梼檮 徳德 独獨 読讀 栃杤 "
    "内內 迩邇 祢禰 拝拜 売賣 麦麥 蝿蠅 発發 髪髮 抜拔 浜濱濵 盤磐 桧檜 彦彥 富冨 淵渕渊 払拂 仏佛 並竝 "
    "辺邊邉 変變 弁辨辯瓣 歩步 舗舖鋪 宝寶寳 豊豐 峰峯 槙槇 桝枡 侭儘 万萬 満滿 麺麵 餅餠 弥彌 "
    "薬藥 薮藪籔 柳栁 予豫 余餘 与與 誉譽 様樣 遥遙 来來 莱萊 頼賴 乱亂 覧覽 竜龍 両兩 猟獵 緑綠 "
    "塁壘 礼禮 励勵 霊靈 暦曆 歴歷 恋戀 錬鍊 炉爐 労勞 郎郞 楼樓 篭籠 蝋蠟 禄祿 録錄 湾灣 坂阪 "
    "繋繫 蒋蔣 醤醬 涛濤 賎賤 桑桒 松枩 野埜 秋穐龝 船舩 略畧 涌湧";

/* Indexed by code point. Only the pages that hold a variant take any memory. */
static gpointer
build_variants (gpointer unused)
{
  static gunichar table[VARIANTS_END];
  gunichar first = 0;

  for (const char *p = variants; *p != '\0'; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char (p);

      if (c == ' ' || first == 0)
        first = c == ' ' ? 0 : c;
      else
        table[c] = first;
    }
  return table;
}

static gunichar
fold_char (gunichar c)
{
  static GOnce once = G_ONCE_INIT;
  const gunichar *table = g_once (&once, build_variants, NULL);

  if (c >= L'ぁ' && c <= L'ゖ')
    c += HIRAGANA_TO_KATAKANA;
  if (c < VARIANTS_END && table[c] != 0)
    return table[c];
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static gunichar
fold (const char *character)
{
  return fold_char (g_utf8_get_char (character));
}

/* Whether NFKC plainly leaves @c as it is. */
static gboolean
is_normal (gunichar c)
{
  return c < 0x80 || (c >= L'ぁ' && c <= L'ゖ') || (c >= L'ァ' && c <= L'ー')
         || (c >= 0x4E00 && c <= 0x9FFF);
}

/* Normalising is slow, and most names have nothing in them that it would change. */
static char *
normalize (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  for (const char *p = valid; *p != '\0'; p = g_utf8_next_char (p))
    if (!is_normal (g_utf8_get_char (p)))
      return g_utf8_normalize (valid, -1, G_NORMALIZE_NFKC);
  return g_steal_pointer (&valid);
}

/* Writes @spelled for the source up to @end. */
static void
emit (Speller *self, const char *spelled, const char *end)
{
  Mark mark = { (guint) (self->written - self->source), (guint) (self->next - self->source) };

  g_string_append (self->text, spelled);
  while (self->marks != NULL && self->marks->len < self->text->len)
    g_array_append_val (self->marks, mark);
  self->next = self->written = end;
}

static gboolean
ends_in_digit (const Speller *self, const char *then)
{
  gsize length = strlen (then);

  return self->text->len > length && g_str_has_suffix (self->text->str, then)
         && g_ascii_isdigit (self->text->str[self->text->len - length - 1]);
}

static void
emit_number (Speller *self, const char *digits, const char *end)
{
  if (ends_in_digit (self, "ノ"))
    {
      g_string_truncate (self->text, self->text->len - strlen ("ノ"));
      if (self->marks != NULL)
        g_array_set_size (self->marks, (guint) self->text->len);
    }
  if (ends_in_digit (self, ""))
    emit (self, "-", self->next);
  emit (self, digits, end);
}

/* 0 to 9, 10, 100 or 1000; otherwise -1. */
static int
get_kanji_value (const char *character)
{
  static const wchar_t kanji[] = L"〇一二三四五六七八九十百千";
  static const int values[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 100, 1000 };
  gunichar c = fold (character);

  for (gsize i = 0; i < G_N_ELEMENTS (values); i++)
    if ((gunichar) kanji[i] == c)
      return values[i];
  return -1;
}

static const char *
skip_kanji_numerals (const char *start)
{
  const char *end = start;

  while (get_kanji_value (end) >= 0 && end - start < MAX_KANJI_NUMBER_BYTES)
    end = g_utf8_next_char (end);
  return end;
}

/* Reads 二十三 or 二三, and gives its end. 百 and 千 count only in a quantity or a lot's number,
 * since they begin so many names. */
static const char *
read_kanji_number (const char *start, gboolean is_quantity, int *number)
{
  const char *end = skip_kanji_numerals (start);
  const char *p = start;
  int digits = 0;
  int ceiling = is_quantity || (end > start && honbu_text_starts_among (end, "番号")) ? G_MAXINT
                                                                                      : 100;
  gboolean counts_tens = FALSE;

  for (*number = 0; p < end && digits < MAX_KANJI_NUMBER; p = g_utf8_next_char (p))
    {
      int value = get_kanji_value (p);

      if (value >= 10)
        {
          if (value >= ceiling || digits > 9)
            break;
          *number += MAX (digits, 1) * value;
          ceiling = value;
          digits = 0;
          counts_tens = TRUE;
        }
      else if (digits > 0 && value > 0
               && (counts_tens || g_str_has_prefix (g_utf8_next_char (p), "丁目")))
        break; /* a name that ends in a numeral, and then its 丁目 */
      else
        digits = digits * 10 + value;
    }
  *number += digits;
  return p;
}

static gboolean
spell_number (Speller *self)
{
  gsize length = honbu_text_count_digits (self->next);
  int number = 0;
  const char *end = length > 0 ? self->next + length
                               : read_kanji_number (self->next, FALSE, &number);

  if (end == self->next)
    return FALSE;

  gsize zeros = length > 0 ? MIN (strspn (self->next, "0"), length - 1) : 0;
  g_autofree char *digits = length > 0 ? g_strndup (self->next + zeros, length - zeros)
                                       : g_strdup_printf ("%d", number);

  emit_number (self, digits, end);
  return TRUE;
}

static void
spell_character (Speller *self)
{
  const char *end = g_utf8_next_char (self->next);
  gunichar c = fold (self->next);
  gunichar last = self->text->len > 0
                      ? g_utf8_get_char (g_utf8_prev_char (self->text->str + self->text->len))
                      : 0;
  char spelled[7] = { 0 };

  if (c == L'々' && last > 0x80)
    c = last;
  else if (c == L'町' && g_str_has_prefix (end, "目") && ends_in_digit (self, ""))
    c = L'丁';
  g_unichar_to_utf8 (c, spelled);

  /* A selector of a glyph's variant, or a repeat, leaves no gap. */
  if (g_unichar_ismark (c) || ((c == '-' || c == LOST) && c == last))
    self->next = self->written = end;
  else if (c == L'ニ' && g_str_has_prefix (end, "丁目"))
    emit_number (self, "2", end);
  else if (c == L'校' && last == L'高')
    emit (self, "等学校", end);
  else if (c == '-' || c == LOST || g_unichar_isalnum (c))
    emit (self, spelled, end);
  else
    self->next = end;
}

static gsize
measure_aside (const char *text)
{
  static const char *const brackets[][2] = { { "(", ")" }, { "[", "]" }, { "【", "】" } };

  for (gsize i = 0; i < G_N_ELEMENTS (brackets); i++)
    {
      const char *close = g_str_has_prefix (text, brackets[i][0]) ? strstr (text, brackets[i][1])
                                                                  : NULL;

      if (close != NULL)
        return (gsize) (close - text);
    }
  return 0;
}

static char *
spell (const char *source, GArray *marks)
{
  Speller self = { source, source, source, g_string_sized_new (strlen (source)), marks };

  while (*self.next != '\0')
    {
      /* The three begin with the same byte. */
      gsize dropped = *self.next == *"字" ? honbu_text_skip_word (self.next, "大字 小字 字") : 0;

      if (dropped == 0 && marks != NULL)
        dropped = measure_aside (self.next);
      if (dropped > 0)
        self.next += dropped;
      else if (!spell_number (&self))
        spell_character (&self);
    }

  if (marks != NULL)
    g_array_append_vals (
        marks, &(Mark){ (guint) (self.written - source), (guint) (self.next - source) }, 1);
  return g_string_free (self.text, FALSE);
}

char *
honbu_spell (const char *text)
{
  g_autofree char *source = normalize (text);

  return spell (source, NULL);
}

gunichar
honbu_spelling_pick_clue (const char *spelled, guint count)
{
  /* Digits, and these, are also written for other characters than their variants. */
  for (const char *p = spelled; *p != '\0' && count > 0; p = g_utf8_next_char (p), count--)
    if (g_utf8_get_char (p) >= L'ァ' && !honbu_text_starts_among (p, "丁等学"))
      return g_utf8_get_char (p);
  return 0;
}

gboolean
honbu_spelling_may_have (const char *text, gunichar clue)
{
  for (const char *p = text; *p != '\0'; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char_validated (p, -1);
      gboolean is_wide_ascii = c == L'\u3000' || (c >= L'！' && c <= L'～');

      if (is_normal (c) ? fold_char (c) == clue : !is_wide_ascii)
        return TRUE;
    }
  return clue == 0;
}

char *
honbu_spell_quantities (const char *text, const char *units)
{
  GString *spelled = g_string_new (NULL);

  for (const char *p = text, *end = NULL; *p != '\0'; p = end)
    {
      int number = 0;
      const char *point = read_kanji_number (p, TRUE, &number);
      const char *decimals = point + honbu_text_skip_word (point, "点 ・ .");

      end = point > p ? skip_kanji_numerals (decimals) : g_utf8_next_char (p);
      if (point == p || honbu_text_skip_word (end, units) == 0)
        {
          g_string_append_len (spelled, p, end - p);
          continue;
        }

      g_string_append_printf (spelled, decimals < end ? "%d." : "%d", number);
      for (; decimals < end; decimals = g_utf8_next_char (decimals))
        g_string_append_printf (spelled, "%d", get_kanji_value (decimals));
    }
  return g_string_free (spelled, FALSE);
}

void
honbu_spelling_init (HonbuSpelling *self, const char *typed)
{
  self->source = normalize (typed);
  self->marks = g_array_new (FALSE, FALSE, sizeof (Mark));
  self->text = spell (self->source, self->marks);
}

void
honbu_spelling_clear (HonbuSpelling *self)
{
  g_clear_pointer (&self->text, g_free);
  g_clear_pointer (&self->source, g_free);
  g_clear_pointer (&self->marks, g_array_unref);
}

gboolean
honbu_spelling_has_gap (const HonbuSpelling *self, gsize offset)
{
  const Mark *mark = &g_array_index (self->marks, Mark, offset);

  return mark->start != mark->after_previous;
}

const char *
honbu_spelling_get_source (const HonbuSpelling *self, gsize offset)
{
  return self->source + g_array_index (self->marks, Mark, offset).after_previous;
}

gboolean
honbu_spelling_has_number (const HonbuSpelling *self, gsize offset)
{
  gsize end = offset + honbu_text_count_digits (self->text + offset);

  return end > offset
         && (g_ascii_isdigit (self->source[g_array_index (self->marks, Mark, offset).start])
             || self->text[end] == '\0' || honbu_spelling_has_gap (self, end)
             || honbu_text_skip_word (self->text + end, "- 番 丁 号 部 地") > 0);
}

gsize
honbu_text_skip_word (const char *text, const char *words)
{
  for (const char *word = words; *word != '\0';)
    {
      gsize length = strcspn (word, " ");

      if (strncmp (text, word, length) == 0)
        return length;
      word += length + (word[length] == ' ' ? 1 : 0);
    }
  return 0;
}

gboolean
honbu_text_starts_among (const char *text, const char *characters)
{
  return *text != '\0'
         && memmem (characters, strlen (characters), text, (gsize) (g_utf8_next_char (text) - text))
                != NULL;
}
