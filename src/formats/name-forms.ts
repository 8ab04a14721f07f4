/** Names that are not a given name and then a family name: a firm's, and those that begin with the family's. */
import type { NameParts } from "../domain/identity/name-order.ts"

const LEGAL_FORM =
  /[\s,](inc|ltd|llc|llp|plc|gmbh|corp|corporation|limited|sarl|& co|& sons|e\.v|s\.a\.r\.l|s\.r\.l)\.?$|\sgmbh\s|^(ооо|оао|зао|пао) |株式会社|有限会社|公司|주식회사/i
/** These are initials or names in other company, so their case counts. */
const SHORT_LEGAL_FORM = /\p{Ll} (AB|AG|BV|KG|OHG|Oy|A\/S|ApS|Co\.|B\.V\.|N\.V\.|S\.[AL]\.|S\.p\.A\.|sp\. z o\.o\.)$/u
/** "Bank of Hull", "Reed & Voss", "Quay Dental Practice". Church, School and the like are surnames too. */
const INSTITUTION =
  /^\S+ (of|&) \S+$|\b(university|institute|ministry|department) of\b| (practice|clinic|surgery|hospital|pharmacy|restaurant|services|solutions|insurance|associates|association|foundation|university|society|council|company|group)$/i

/** For a name that is known to be either a firm's or a family's. */
export const hasLegalForm = (name: string): boolean => LEGAL_FORM.test(name) || SHORT_LEGAL_FORM.test(name)

export const isFirmName = (name: string): boolean => hasLegalForm(name) || INSTITUTION.test(name)

const anyOf = (names: string) => names.trim().split(/\s+/).join("|")

/** The commonest family names, without the Chinese ones that begin Japanese names too, such as 高, 金 and 田. */
const CHINESE = `(?:${anyOf("欧阳 歐陽 司马 司馬 诸葛 諸葛 上官 司徒")}|[王李张張刘劉陈陳杨楊黄黃赵趙吴吳周徐孙孫马朱胡郭何罗羅郑鄭谢謝宋韩韓冯馮邓鄧曹彭萧蕭肖蔡潘袁董叶蒋蔣杜苏蘇魏程吕沈姚卢盧崔钟鍾谭譚陆汪范廖贾賈韦邹孟邱侯邵许許])`
const KOREAN = `(?:${anyOf("남궁 황보 제갈 선우")}|[김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남심노곽성차주우구민])`
/** The longer first, where one begins another. */
const JAPANESE = anyOf(`
  佐々木 長谷川 小野寺 小野田 大久保 佐藤 鈴木 高橋 髙橋 田中 伊藤 渡辺 渡邊 渡邉 山本 中村 小林 加藤 吉田 山田 山口 松本 井上 木村
  斎藤 斉藤 清水 山崎 池田 橋本 阿部 石川 山下 中島 石井 小川 前田 岡田 藤田 後藤 近藤 村上 遠藤 青木 坂本 福田 太田 西村 藤井
  金子 岡本 藤原 中野 三浦 原田 中川 松田 竹内 小野 田村 中山 和田 石田 森田 上田 内田 柴田 酒井 宮崎 横山 高木 安藤 宮本 大野
  小島 谷口 今井 工藤 高田 増田 丸山 杉山 村田 大塚 新井 小山 平野 藤本 河野 上野 野口 武田 松井 千葉 岩崎 菅原 木下 久保 佐野
  野村 松尾 市川 菊地 杉本 古川 大西 島田 水野 桜井 高野 渡部 吉川 山内 西田 飯田 菊池 西川 小松 北村 安田 川口 平田 森川`)

const UNSPACED = new RegExp(
  `^(?:(${CHINESE})(\\p{sc=Han}{1,2})|(${KOREAN})(\\p{sc=Hangul}{2})|(?=(${JAPANESE}))\\5([\\p{sc=Han}\\p{sc=Hiragana}]{2,3}))$`,
  "u"
)
/** "Teacher Wang" and "Tanaka's shop" have no given name. */
const NO_GIVEN_NAME =
  /(さん|さま|様|くん|君|ちゃん|先生|社長|部長|店|院|老师|老師|医生|阿姨|经理|师傅|小姐|太太|总|哥|姐|님|씨|쌤)$/

/** 王小明 has no space to split at, so only a family name that is known tells where it ends. */
export const splitUnspaced = (name: string): NameParts | undefined => {
  const [last_name, first_name] = UNSPACED.exec(name)?.slice(1).filter(Boolean) ?? []
  return first_name === undefined || NO_GIVEN_NAME.test(name) ? undefined : { first_name, last_name }
}

const FAMILY_ENDING = /([оеё]ва?|[иы]на?|ий|ой|ая|ко|[ую]к|ян|[иы]х)$/
const isPatronymic = (word: string) => /^\p{sc=Cyrillic}+(вич|ьич|вна|ична)$/u.test(word)

/** A patronymic follows the given name, and so shows at which end the family name is. */
export const splitAtPatronymic = (words: ReadonlyArray<string>): NameParts | undefined => {
  const [first = "", second = "", third = ""] = words
  if (words.length !== 3) return undefined
  if (isPatronymic(second)) return { first_name: first, middle_name: second, last_name: third }
  return isPatronymic(third) && FAMILY_ENDING.test(first)
    ? { first_name: second, middle_name: third, last_name: first }
    : undefined
}
